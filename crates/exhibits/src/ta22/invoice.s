* An invoice on the TA 22: the display's side of the program.
* The basic machine works out the sums, sets the registers, and runs one of these routines at a time, up to its WID.

START    OPEN  CA
REDRAW   BBS                            ; the whole form
         WID

LINE     BCZ   @ROW                     ; one line that has changed
         WID

WINDOW   BBS                            ; the window is now just the field
         WID

ASK      DIS   12,1,17,@PROMPT,PROGRAM  ; the question goes in the system line
         PUT   @SIZE,ENTRY
         WID

COMPLAIN REPT  4,N                      ; a message over the heading
         DIS   1+N,6,30,WRONG+30*N,PROGRAM
         ENDR
         DIS   3,8,26,@EXAMPLE,PROGRAM
         WID

CONFIRM  REPT  4,N                      ; a message over the items
         DIS   4+N,6,30,BOOK+30*N,PROGRAM
         ENDR
         DIS   5,22,11,FORM+429         ; the total, straight from the image memory
         DIS   12,1,17,SURE,PROGRAM
         WID

UNCOVER  DEL   1,1,@ALL                 ; the form is still there underneath
         WID

* Registers and the communication area.

ROW      REG   0,0
PROMPT   REG   1,0
SIZE     REG   2,0
EXAMPLE  REG   3,0
ALL      REG   4,440
CA       AREA  5,FORM,KEYS=ABCDEF

* The image memories: the form, and the field that is being typed.

FORM     TEXT  '◇ INVOICE ◇                     No. 1047'
         TEXT  'To _____________________________________'
         TEXT  'At _____________________________________'
         TEXT  'Qty Article             Price     Amount'
         TEXT  ' 12 Ribbon, black        4.80           '
         TEXT  '___ _________________ _______           '
         TEXT  '___ _________________ _______           '
         TEXT  '___ _________________ _______           '
         TEXT  'Note ______________  Net                '
         TEXT  '     ______________  VAT 13%            '
         TEXT  '     ______________  Total DM           '
ENTRY    FILL  42

* Texts that never change are in program memory.

         ORG   0,PROGRAM
NAME     TEXT  'Customer''s name?',17
ADDRESS  TEXT  'Street and town?',17
QUANTITY TEXT  'How many?',17
ARTICLE  TEXT  'Which article?',17
PRICE    TEXT  'Price of one?',17
VAT      TEXT  'VAT in per cent?',17
NOTE     TEXT  'Any remarks?',17
REMOVED  TEXT  'Start 2 undoes it',17
SURE     TEXT  'Press a start key',17

WRONG    TEXT  '▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒'
         TEXT  '▒  Please type that again,   ▒'
         TEXT  '▒                            ▒'
         TEXT  '▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒'
WHOLE    TEXT    ' as a whole number to 999 '
RATE     TEXT    ' as a whole number to 99  '
MONEY    TEXT    ' as 0.00 up to 9999.99    '

BOOK     TEXT  '▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒'
         TEXT  '▒  Book it at DM           ? ▒'
         TEXT  '▒  Start 1: yes, Start 2: no ▒'
         TEXT  '▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒'
