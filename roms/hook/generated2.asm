\ The hook of the generated layout, as version 2 of track source builds it.
\ Its bytes must never change, since tracks are known by their digests.
\
\ It keeps the tables and the signature of version 1, and mends two faults in the
\ picture: see horizon.asm and background.asm.

hookVersion = 2
INCLUDE "start.asm"
