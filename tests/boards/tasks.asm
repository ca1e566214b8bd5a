* Four tasks on the Pico-Thing, each with its own seven banks and so its own code, stack and data at
* the same addresses. Only this kernel is in them all. A task gives way with SWI, or to the tick.
*
* Task n, from 1, adds n x i for i from 1 to 1000, passing each sum through every one of its banks.
* It stores the result, 500500 x n in 16 bits, counts the pass, and starts again.

TABLE   equ     $FE00
TASK    equ     $FFC0
TICK    equ     $FFC8
TASKS   equ     4

* In each task's first bank
number  equ     $00
term    equ     $02
turn    equ     $04
CODE    equ     $0200
STACK   equ     $1F00

        org     $E000
results rmb     2*TASKS
passes  rmb     2*TASKS
ticks   rmb     2
stacks  rmb     2*TASKS
current rmb     1

        org     $E100
start   orcc    #$50
        ldx     #TABLE+8
        lda     #8
blocks  ldb     #7
window  sta     ,x+
        inca
        decb
        bne     window
        ldb     #7
        stb     ,x+
        cmpx    #TABLE+8+8*TASKS
        bne     blocks

        ldu     #stacks
create  inc     current
        ldb     current
        stb     TASK
        clra
        std     <number
        ldx     #work
        ldy     #CODE
copy    lda     ,x+
        sta     ,y+
        cmpx    #workend
        bne     copy
        lds     #STACK          a frame for RTI, with interrupts on
        ldx     #CODE
        pshs    x
        leas    -9,s
        lda     #$80
        pshs    a
        sts     ,u++
        cmpb    #TASKS
        bne     create
        lda     #1
        sta     TICK
        rti

tick    lda     TICK+1
        ldd     ticks
        addd    #1
        std     ticks
switch  ldx     #stacks-2
        ldb     current
        abx
        abx
        sts     ,x++
        incb
        cmpb    #TASKS
        bls     resume
        ldb     #1
        ldx     #stacks
resume  stb     current
        stb     TASK
        lds     ,x
        rti

* Each task runs its own copy of this.
work    ldy     #1000
        clra
        clrb
        std     <term
        std     $C000
add     ldd     <term
        addd    <number
        std     <term
        addd    $C000
        ldx     #$2000
pass    std     ,x
        ldd     ,x
        leax    $2000,x
        cmpx    #$E000
        bne     pass
        inc     <turn
        lda     <turn
        anda    #7
        bne     next
        swi
next    leay    -1,y
        bne     add
        ldx     #results-2
        ldb     <number+1
        abx
        abx
        ldd     $C000
        std     ,x
        ldd     passes-results,x
        addd    #1
        std     passes-results,x
        bra     work
workend

        org     $FFF8
        fdb     tick,switch,start,start
        end     start
