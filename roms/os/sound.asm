\ Sound: a queue of notes for each of four channels, and envelopes. Channel 0 is
\ noise. Only the tick writes to the chip, and X is the channel throughout.
\ pitch.asm has the pitch envelope.
\
\ The tick runs with interrupts on, so the length of every instruction here is
\ fixed, and each SKIPTO keeps a routine's branches on their own side of a page.
\ See "Changing the ROM" in docs/os.md.

soundCode = *
ORG &0800
.playing      SKIP 4            \ not zero while the tick has work to do
.cutShort     SKIP 4            \ 1 asks the tick to end the note; &80 also silences it
.queueHead    SKIP 4            \ which of the channel's entries in the note tables is next
.queueCount   SKIP 4            \ how many notes are waiting
.noteTime     SKIP 4            \ twentieths of a second, counted from the note's end: see timeNote
.metronome    SKIP 4            \ one bit, which moves a place to the right on each tick
.envelope     SKIP 4            \ an offset from envelopes, or noEnvelope
.level        SKIP 4            \ 0 to 127
.phase        SKIP 4            \ of the amplitude envelope
.stepTimer    SKIP 4            \ ticks until the envelope's next step
.startPitch   SKIP 4            \ the pitch that SOUND gave
.pitchCursor  SKIP 4            \ an offset from envChanges and envSteps: see pitch.asm
.stepsToTurn  SKIP 4            \ until the cursor moves on
              SKIP 4            \ spare
.chipPitch    SKIP 4            \ the pitch that the chip was last told
.chipVolume   SKIP 4            \ the volume byte that it was last sent
.syncWaiting  SKIP 4            \ &FF while waiting for other channels, 1 once they have come
ORG &0300
.noteControl  SKIP 32           \ eight entries to a channel, used as a ring
.noteAmplitude SKIP 32
.notePitch    SKIP 32
.noteDuration SKIP 32
ORG soundCode

envelopes  = &08C0              \ sixteen bytes each, without the number
envStep    = envelopes          \ ticks in a step; bit 7 stops the pitch envelope from repeating
envChanges = envelopes + 1      \ the change of pitch in a step, for each of three sections
envSteps   = envelopes + 4      \ the number of steps in each section
envRates   = envelopes + 7      \ the change of level in a step, for each of four phases
envTargets = envelopes + 11     \ the levels at which attack and decay end
noEnvelope = &FF

phaseAttack  = 1
phaseSustain = 3
phaseRelease = 4
fiveTicks    = %10000           \ the metronome's bit falls out on the fifth tick
queueLength  = 5
controlFlush = &10              \ in the low byte of SOUND's channel
controlHold  = &10              \ in the high byte
controlSync  = &03              \ in the high byte: how many other channels to wait for

\ MASK_TICK holds off the tick, and no other interrupt, until UNMASK_TICK.
MACRO MASK_TICK
    LDA systemVIA + viaIER : AND #intEnable + intTimer : PHA
    LDA #intTimer : STA systemVIA + viaIER
ENDMACRO
MACRO UNMASK_TICK
    PLA : STA systemVIA + viaIER
ENDMACRO

\ OSWORD 7 is SOUND.
.wordSound
    PAD 327
    LDA callX : STA pointer
    LDA callY : STA pointer + 1
\ Queues the note that pointer points to, waiting for room.
.queueNote
{
    LDY #0
    LDA (pointer),Y : AND #3 : TAX
    LDA (pointer),Y : AND #controlFlush : BEQ wait
    LDA #1 : JSR emptyQueue
.wait
    LDA queueCount,X : CMP #queueLength : BCC room
    CLI
    BIT escapeFlag : BPL wait
    RTS

.room
    MASK_TICK
    LDA queueHead,X : CLC : ADC queueCount,X : AND #7 : ORA queueStarts,X
    INC queueCount,X
    STX scratch
    TAX
    INY       : LDA (pointer),Y : STA noteControl,X
    INY       : LDA (pointer),Y : STA noteAmplitude,X
    INY : INY : LDA (pointer),Y : STA notePitch,X
    INY : INY : LDA (pointer),Y : STA noteDuration,X
    LDX scratch
    LDA #1 : STA playing,X
    UNMASK_TICK
    RTS
}

\ Where each channel's entries start in the note tables.
.queueStarts
    EQUB 0, 8, 16, 24

\ Empties a channel's queue and silences it.
.flushChannel
    LDA #&80
\ Empties a channel's queue, and leaves A in cutShort for the tick. Keeps Y.
.emptyQueue
    STA scratch
    MASK_TICK
    LDA scratch : ORA cutShort,X : STA cutShort,X
    LDA #0 : STA queueCount,X : STA syncWaiting,X
    UNMASK_TICK
    RTS

\ OSWORD 8 is ENVELOPE.
.wordEnvelope
{
    PAD 60
    LDY #0
    LDA (callX),Y : JSR envelopeOffset : TAX
.copy
    INY
    LDA (callX),Y : STA envelopes,X
    INX
    CPY #13 : BNE copy
    RTS
}

\ Returns in A the offset from envelopes of envelope number A.
.envelopeOffset
    SEC : SBC #1
    ASL A : ASL A : ASL A : ASL A
    RTS

\ Moves each playing channel on by a hundredth of a second.
.soundTick
{
    LDX #3
.channel
    LDA playing,X : BEQ next
    JSR timeNote
    JSR stepEnvelope
.next
    DEX : BPL channel
    RTS
}

\ Moves the note on by a tick, and starts the next note when this one ends.
\
\ Time zero is the note's end. A note starts at minus its duration, and each beat
\ of the metronome brings it a twentieth of a second nearer. So a channel that is
\ at zero is free, and a note of duration 255, which lasts for ever, is at 1.
.timeNote
{
    LDY cutShort,X : BEQ undisturbed
    BPL skipToEnd
    LDA #0 : STA level,X
    LDA #noEnvelope : STA envelope,X
    JSR setVolume
.skipToEnd
    LDA #0 : STA noteTime,X : STA cutShort,X
.undisturbed
    LDY noteTime,X : BNE sounding
    JSR nextNote
    LDY noteTime,X : BEQ noteTimed
.sounding
    DEY : BEQ noteTimed                     \ the note lasts for ever
ASSERT HI(*) <> HI(noteTimed)               \ so the last two branches take four cycles
    LSR metronome,X : BCC noteTimed
ASSERT HI(*) = HI(noteTimed)                \ and this one takes three
    LDA #fiveTicks : STA metronome,X
    INC noteTime,X : BEQ nextNote
.^noteTimed
    RTS
}

SKIPTO &C70C
\ Releases the last note, and starts the next if there is one and it may start.
.nextNote
{
    LDA #phaseRelease : STA phase,X
    LDA queueCount,X : BEQ nothing
    LDA queueHead,X : ORA queueStarts,X : TAY
    LDA noteControl,Y : AND #controlSync : BEQ take
    JSR synchronise : BCS take
.nothing
    LDA envelope,X : CMP #noEnvelope : BNE noteTimed    \ an envelope ends in its own time
    LDA #0 : STA level,X
    LDA queueCount,X : STA playing,X
    JMP setVolume

.take
    SEC                                     \ with the loop, this costs the same as PAD 560
    LDY #111 : BNE wait
.wait
    DEY : BNE wait
    LDA queueHead,X : ORA queueStarts,X : TAY
    ADC #0 : AND #7                         \ the carry adds one
    SEC                                     \ for the subtraction below
    STA queueHead,X
    DEC queueCount,X
    LDA #fiveTicks : STA metronome,X
    LDA #0 : STA syncWaiting,X
    SBC noteDuration,Y : STA noteTime,X
    LDA noteControl,Y : AND #controlHold : BNE noteTimed

    LDA notePitch,Y : STA startPitch,X
    LDA #phaseAttack : STA phase,X
    STA stepTimer,X                         \ 1, so that the first step is on this tick
    IDLE 5
    LDA noteAmplitude,Y : BEQ plain : BMI plain
    JSR envelopeOffset : STA envelope,X : TAY
    LDA envSteps,Y : STA stepsToTurn,X
    TYA : STA pitchCursor,X
    JMP setPitch

.plain                                      \ an amplitude from 0 to -15, with no envelope
    EOR #&FF : CLC : ADC #1
    ASL A : ASL A : ASL A : AND #&78 : STA level,X
    LDA #noEnvelope : STA envelope,X
    JSR setVolume
    JMP setPitch
}

SKIPTO &C7B2
\ Marks this channel as waiting for A others. Returns with C set once they have
\ all come, and lets them go too.
.synchronise
{
others = tickScratch
    STA others
    LDA syncWaiting,X : CMP #1 : BEQ done
    LDA #&FF : STA syncWaiting,X
    LDY #3
.count
    LDA syncWaiting,Y : BPL notWaiting
    DEC others
.notWaiting
    DEY : BPL count
    LDA others : ASL A : BCC done           \ negative if enough are waiting, this one included
    LDY #3
.release
    LDA syncWaiting,Y : AND #1 : STA syncWaiting,Y
    DEY : BPL release
.done
    RTS
}

\ Steps the level and the pitch, if the channel has an envelope and a step is due.
.stepEnvelope
{
    LDY envelope,X : CPY #noEnvelope : BEQ done
    DEC stepTimer,X : BNE done
    LDA envStep,Y : AND #&7F : BNE timed
    LDA #1
.timed
    STA stepTimer,X
    JSR stepLevel
    JSR stepPitch
    PAD 60
.done
    RTS
}

\ Moves the level at its phase's rate. Attack and decay end when they would pass
\ their targets. Release ends the sound when it reaches zero.
.stepLevel
{
rate   = tickScratch
target = tickScratch + 1
    LDA envelope,X : CLC : ADC phase,X : TAY
    LDA envRates - phaseAttack,Y : BEQ kept
    STA rate
    LDA #0 : STA target
    LDA phase,X : CMP #phaseSustain : BCS move
    LDA envTargets - phaseAttack,Y : AND #&7F : STA target
    INC target : BPL move                   \ OS 1.20 is heard to aim one higher
    DEC target
.move
    LDA level,X : CLC : ADC rate
    BIT rate : BMI falling
    CMP target : BEQ moved : BCC moved
    BCS arrived
.falling
    BCC arrived
    CMP target : BCS moved
.arrived
    LDA phase,X : CMP #phaseSustain : BCS stay
    INC phase,X
.stay
    LDA target
.moved
    STA level,X
.kept
    LDA level,X : BNE audible
    LDA phase,X : CMP #phaseRelease : BNE audible
    LDA #noEnvelope : STA envelope,X
.audible
    JSR volumeByte : CMP chipVolume,X : BNE setVolume
    RTS
}

\ Returns in A the byte that sets the channel's attenuation from its level.
.volumeByte
    LDA level,X : LSR A : LSR A : LSR A
    EOR #&1F : ORA chipChannels,X
    RTS

\ Tells the chip the channel's level.
.setVolume
    JSR volumeByte : STA chipVolume,X
    JMP writeChip

\ The bits by which the chip knows each channel.
.chipChannels
    EQUB &E0, &C0, &A0, &80

\ Tells the chip the pitch that the envelope has reached, if that has changed.
.sendPitch
    IDLE 4 : IDLE 2
    LDA pitchNow,X : CMP chipPitch,X : BNE retune
    RTS

SKIPTO &C8DA
\ Puts the channel at the pitch that its note starts on, and tells the chip if that is a change.
.setPitch
    LDA startPitch,X
    IDLE 2
    STA pitchNow,X : CMP chipPitch,X : BNE retune
    RTS

SKIPTO &C8E7
\ Tells the chip pitch A. A pitch counts quarter semitones, 48 to the octave.
.retune
{
low    = tickScratch
high   = tickScratch + 1
octave = tickScratch + 2
within = tickScratch + 3
    STA chipPitch,X
    CPX #0 : BNE tone
    AND #&0F : ORA chipChannels             \ for noise, the pitch chooses the kind
    JMP writeChip

.tone
    LDY #0
.divide
    CMP #48 : BCC divided
    SBC #48 : INY : BNE divide
.divided
    STY octave
    PHA : AND #3 : STA within
    PLA : LSR A : LSR A : TAY
    LDA periodsHigh,Y : STA high
    LDA periodsLow,Y
.quarter                                    \ from the semitone, go up by quarters
    DEC within : BMI halve
    SEC : SBC quarterSteps,Y : BCS quarter
    DEC high : BCC quarter
.halve                                      \ each octave halves the period
    DEC octave : BMI detune
    LSR high : ROR A
    JMP halve
.detune                                     \ so that channels in unison beat
    CLC : ADC detunings - 1,X : STA low
    BCC send
    INC high
.send
    AND #&0F : ORA chipChannels,X
    JSR writeChip
    LDA low
    FOR n, 1, 4 : LSR high : ROR A : NEXT
    JMP writeChip

\ The periods of the lowest octave, as measured from OS 1.20's output.
MACRO PERIODS shift
    EQUB LO(1008 >> shift), LO(951 >> shift), LO(898 >> shift), LO(847 >> shift)
    EQUB LO(800 >> shift), LO(755 >> shift), LO(712 >> shift), LO(672 >> shift)
    EQUB LO(635 >> shift), LO(599 >> shift), LO(565 >> shift), LO(534 >> shift)
ENDMACRO
.periodsLow   PERIODS 0
.periodsHigh  PERIODS 8
\ How much a quarter of a semitone shortens each of those periods.
.quarterSteps EQUB 14, 13, 12, 12, 11, 10, 10, 9, 9, 8, 8, 7
.detunings    EQUB 0, 1, 2                  \ added to the periods of channels 1 to 3
}

\ Writes A to the chip, taking the keyboard off the slow bus meanwhile. Keeps X.
.writeChip
    LDY #latchKeysOff : STY systemVIA + viaPortB
    LDY #&FF : STY systemVIA + viaDirA
    STA systemVIA + viaPortA
    LDY #latchSoundOn : STY systemVIA + viaPortB
    PAD 20                                  \ the chip needs 8 microseconds
    LDY #latchSoundOff : STY systemVIA + viaPortB
    LDY #&7F : STY systemVIA + viaDirA
    LDY #latchKeysOn : STY systemVIA + viaPortB
    RTS

\ Silences every channel.
.resetSound
{
    LDX #3
.channel
    LDA #noEnvelope : STA envelope,X
    STA chipPitch,X
    JSR setVolume
    JSR setPitch
    DEX : BPL channel
    RTS
}
