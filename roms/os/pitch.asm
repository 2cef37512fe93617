\ The pitch envelope. ENVELOPE gives three sections, each with a change of pitch
\ and a number of steps, and says whether they repeat.
\
\ A channel keeps the pitch that it has reached in pitchNow, and a cursor that
\ walks along the envelope's own table. Each step adds the change under the cursor
\ to pitchNow. To repeat, the cursor and the pitch both go back to where the note
\ began. A section with no steps lets one step pass.
\
\ That takes less time than a step must cost, and IDLE makes up the difference.

sections = 3

\ Takes one step of the section under the cursor, and returns from stepPitch.
MACRO SLIDE
    DEC stepsToTurn,X
    IDLE 6
    LDY pitchCursor,X
    CLC
    LDA pitchNow,X
    IDLE 2 : IDLE 6
    ADC envChanges,Y
    IDLE 2
    STA pitchNow,X
    IDLE 5
    JMP sendPitch
ENDMACRO

ALIGN 256                                   \ so that no branch crosses a page
\ Takes one step of channel X's pitch envelope.
.stepPitch
{
    LDA envelope,X : CMP #noEnvelope : BEQ still
    EOR pitchCursor,X                       \ how far the cursor has come
    CMP #sections : BCS still
    LDY stepsToTurn,X : BNE slide
    INC pitchCursor,X
    LDY pitchCursor,X
    CMP #sections - 1 : BCC turn

    \ The cursor has left the last section. It stays there unless the envelope repeats.
    LDY envelope,X
    LDA envStep,Y : BMI still
    TYA : STA pitchCursor,X
    IDLE 5 : IDLE 6
    LDA startPitch,X
    IDLE 2
    STA pitchNow,X
    IDLE 2 : IDLE 6
    LDA envSteps,Y : STA stepsToTurn,X : BEQ still
    SLIDE
.still
    RTS

.turn
    IDLE 6 : IDLE 4 : IDLE 2 : IDLE 4 : IDLE 2 : IDLE 6
    LDA envSteps,Y : STA stepsToTurn,X : BEQ still
.slide
    SLIDE
}
