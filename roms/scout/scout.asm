\ Scout, as it is today. main.asm has the program.

marksStartLine = 1
INCLUDE "main.asm"
