* Reads and writes sectors as its console tells it: on the Pico-Thing's IDE disk; or with SD defined,
* on the Multicomp09's card; or with CF defined, on examples/boards/banked.board.
*
*   rN    prints the last byte of sector N, where N is a character less '0'
*   wNC   fills sector N with C, and prints a full stop
*   RN, WNC   the same for sector N x 65536
*
* An error prints ! instead.

        ifdef   SD
ACIA    equ     $FFD0
DATA    equ     $FFD8
SECOND  equ     DATA            where the second byte of each pair goes
STATUS  equ     DATA+1
LBA     equ     DATA+2
        else
        ifdef   CF
ACIA    equ     $DF10
DATA    equ     $DF20
SECOND  equ     DATA
STATUS  equ     DATA+7
        else
ACIA    equ     $FFC4
DATA    equ     $FF00
SECOND  equ     DATA+1
STATUS  equ     DATA+8
        endc
LBA     equ     STATUS-4
        endc

        org     $F000
start   lds     #$0100
        lda     #$15
        sta     ACIA
order   bsr     get
        tfr     a,b
        bsr     get
        suba    #'0
        ldx     #LBA
        clr     ,x
        clr     1,x
        clr     2,x
        bitb    #$20
        bne     low
        leax    2,x
low     sta     ,x
        ifndef  SD
        lda     #1
        sta     LBA-1
        lda     #$E0
        sta     LBA+3
        endc
        ldx     #256
        orb     #$20
        cmpb    #'w
        beq     write

        ifdef   SD
        clra
        else
        lda     #$20
        endc
        bsr     command
read    lda     DATA
        lda     SECOND
        leax    -1,x
        bne     read
        bra     answer

write   bsr     get
        tfr     a,b
        ifdef   SD
        lda     #1
        else
        lda     #$30
        endc
        bsr     command
fill    stb     DATA
        stb     SECOND
        leax    -1,x
        bne     fill
        bsr     check
        lda     #'.
        bra     answer

get     lda     ACIA
        lsra
        bcc     get
        lda     ACIA+1
        rts

command sta     STATUS
check   lda     STATUS
        lsra
        bcs     failed
        rts
failed  leas    2,s
        lda     #'!
answer  ldb     ACIA
        bitb    #2
        beq     answer
        sta     ACIA+1
        lbra    order

        org     $FFFE
        fdb     start
