\ The Model B's hardware addresses and the operating system's documented
\ interface, shared by everything here.

crtcSelect = &FE00
crtcData   = &FE01
ulaControl = &FE20
ulaPalette = &FE21
romSelect  = &FE30
systemVIA  = &FE40
userVIA    = &FE60
adcControl = &FEC0
adcHigh    = &FEC1
adcLow     = &FEC2

\ A VIA's registers
viaPortB   = 0
viaDirB    = 2
viaDirA    = 3
viaT1Low   = 4
viaT1High  = 5
viaT1LatchLow  = 6
viaT1LatchHigh = 7
viaACR     = 11
viaPCR     = 12
viaIFR     = 13
viaIER     = 14
viaPortA   = 15                 \ without handshake

\ The system VIA's interrupts. The user VIA's timer has the same bit.
intKeys    = &01
intVSync   = &02
intADC     = &10
intTimer   = &40
intEnable  = &80
timerFreeRun = &40              \ in the ACR

irqA       = &FC                \ A, while IRQ1V's handler runs
BRKV       = &0202
IRQ1V      = &0204

OSRDCH     = &FFE0
OSASCI     = &FFE3
OSNEWL     = &FFE7
OSWRCH     = &FFEE
OSWORD     = &FFF1
OSBYTE     = &FFF4

teletextScreen = &7C00
