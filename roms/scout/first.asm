\ Scout with the timing and the plan of the first release, for the recordings that were
\ made with that. It marks the start of section 0, and not the start line.

marksStartLine = 0
INCLUDE "main.asm"
