* The demonstration's buffer program. The guest keeps a copy in main storage, changes it there, and writes it out.

POINTS   EQU   11

* Where things are, for the guest. The 2840 passes over whatever comes before the first order.
         DC    Y(LINES,LINESEND,ANSWER,FIELD,TEXTS)

TOP      GSRT
         GEVM                           join each point to every other
         GDV   2048,3550,B
LINES    EQU   *
         REPT  POINTS/2,STEP
         REPT  POINTS,N
CORNER   SET   (N+1)*(STEP+1)
         GDV   2048+SIN(CORNER,1250,POINTS),2300+COS(CORNER,1250,POINTS),U
         ENDR
         ENDR
LINESEND GDPD  ,                        the pen sees nothing else
         GEVM
         GDV   1082,3800,B
         GECP  L
         GTXT  'A SYSTEM/370 ON THE LINE'
         GEVM
         GDV   284,160,B
         GECP  B
         GTXT  'POINT AT A LINE, PRESS A FUNCTION KEY, OR TYPE AND PRESS END.'
         GEVM
         GDV   284,760,B
         GECP  L
ANSWER   DC    CL40'READY.'
         GEVM
         GDV   1250,390,B
         GDV   2594,390,U
         GDV   284,480,B
         GECP  L
         GTXT  'YOUR NAME:  '
         GECF  L
FIELD    DC    CL16' '
         GTRU  TOP

* The answers, in the order that the guest expects. These are not written to the buffer.
TEXTS    DC    CL40'LINE ## TO ####,#### IS GONE. TRY KEY 0.'
         DC    CL40'KEY ## WITH OVERLAY ###.'
         DC    CL40'KEY 0 PUTS EVERY LINE BACK.'
         DC    CL40'HELLO, ################ (CURSOR AT ##)'
