; 6x09 run --board sbc --option cpu=hd6309 --rom factors.asm
;
; Prime factors, by the 6309's division.
; Type a number below 32768 at the terminal, and press Enter.

STATUS  equ     $A000           ; the MC6850
DATA    equ     $A001
CR      equ     13
LF      equ     10

number  equ     0
divisor equ     2

        org     $C000
start   lds     #$8000
        lda     #$15            ; 8 bits, no parity, clock / 16
        sta     STATUS
        ldx     #hello
        bsr     print
        ldd     #6309
        std     number
        bsr     decimal
        bra     answer

ask     ldx     #prompt
        bsr     print
        bsr     read
answer  ldx     #equals
        bsr     print
        bsr     factors
        bra     ask

; Prints the prime factors of the number.
factors ldd     #2
try     std     divisor
        ldw     number
        clrd
        divq    divisor         ; W = quotient, D = remainder
        cmpw    divisor
        blo     prime
        tstd
        beq     found
        ldd     divisor
        incd
        bra     try
found   stw     number
        ldd     divisor
        bsr     decimal
        ldx     #times
        bsr     print
        ldd     divisor
        bra     try
prime   ldd     number

; Prints D.
decimal tfr     d,w
        clrd
        divq    #10
        pshs    b
        tfr     w,d
        tstd
        beq     digit
        bsr     decimal
digit   puls    a
        adda    #'0'

; Prints the character in A.
put     tim     #2,STATUS
        beq     put
        sta     DATA
        rts

; Prints the string at X.
print   lda     ,x+
        beq     done
        bsr     put
        bra     print
done    rts

; Reads the number. A digit that would not fit is ignored.
read    clrw
keep    stw     number
get     tim     #1,STATUS
        beq     get
        lda     DATA
        cmpa    #CR
        beq     done
        tfr     a,b
        subb    #'0'
        cmpb    #9
        bhi     get
        ldx     number
        cmpx    #3276
        bhi     get
        pshs    d
        tfr     x,d
        muld    #10             ; into D and W
        puls    d
        tfr     w,x
        abx
        tfr     x,w
        tstw
        bmi     get
        bsr     put
        bra     keep

hello   fcb     "Prime factors on an HD6309",CR,LF
prompt  fcb     CR,LF,"? ",0
equals  fcb     " = ",0
times   fcb     " x ",0

        org     $FFFE
        fdb     start
