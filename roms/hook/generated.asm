\ The hook of the generated layout, as version 1 of track source builds it.
\ Its bytes must never change, since tracks are known by their digests.

hookVersion = 1
INCLUDE "start.asm"
