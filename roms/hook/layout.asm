\ Where the generated layout keeps things. docs/track-format.md describes it.

sectionsLow   = &5900
sectionPiece  = sectionsLow + 5         \ twice the number of a section's first piece
pieceBytes    = &59FB                   \ twice the number of pieces
CallTrackHook = &5A22

\ The engine reads vectors from five pages. Only the first forty bytes of each are used.
ringSize = 40
alongX   = &5400
alongY   = &5500
alongZ   = &5600
acrossX  = &5700
acrossZ  = &5800

\ A quarter of a turn, in 65 pairs: the sine scaled to a segment, and to a quarter of the width.
sines = &5628

signsX = &56D0
signsZ = &56E0
signsY = &56F0

\ A piece has two bytes in each of two tables. The first piece's heading is
\ repeated after the last piece, and the last piece's rise before the first.
mostPieces   = 76
signKinds    = &5728
steering     = &5738
pieceLength  = &5766
pieceHeading = pieceLength + 1
pieceRise    = &5866 + 2
pieceTrims   = pieceRise + 1

signature   = &5A1B                     \ "GEN" and the layout's version
objectScale = &5A1F                     \ a car's size over the road's width on the screen, times 256

\ Any program may call this to make vector 0 for segment A of the section at offset Y.
\ The carry must be set.
makeFirstVector = &53F8
