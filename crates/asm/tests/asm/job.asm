//SIGNS    JOB  1,'SHOP SIGNS',MSGLEVEL=1
//         EXEC ASMFCLG
//ASM.SYSIN DD  *
         MACRO
&L       BUMP  &R
&L       LA    &R,1(&R)
         MEND
SIGNS    CSECT
         SAVE  (14,12)
         BALR  12,0
         USING *,12
         OPEN  (TUBE)
GDV      LA    2,FRAME            A LABEL THAT IS ALSO A MACRO'S NAME
         BUMP  2
         BC    8,DONE
         GWRITE ECB,STR,TUBE,BLOCK
         CALL  GCGRID,(BLOCK,TABLE)
         LINK  EP=GARC,PARAM=(BLOCK,TABLE)
         L     15,=V(GCPRNT)
         BALR  14,15
         WTO   'THE SIGN IS UP. THIS MESSAGE GOES ON IN THE NEXT CARD, X
               AS LONG ONES DO'
DONE     RETURN (14,12)
TABLE    DC    A(BLOCK),E'1.5',P'12'
BLOCK    DS    6F
LEFT     EQU   400
RIGHT    EQU   4000-LEFT
LENGTH   EQU   DONE-SIGNS
*
* THE FRAME RUNS BY ITSELF.
         GINIT BLIM=4096
FRAME    GSRT
         GEVM
         GDV   LEFT,400,B
         GDV   RIGHT,400,U
         GECP  B
         GTXT  'HI'
         DC    C'ON',X'0000'
         GTRU  FRAME
         GODEL FRAME,TABLE
COUNT    DC    F'3'
CROSS    GINIT BPX=1000,BPY=1000
         GEVI2
         GDV   -40,-36,B
         GDV   80,0,U
         GDV   0,0,B
         GSXY  WHERE
WHERE    DC    2H'0'
PATCH    DC    40X'FF'
         GINIT
GTRU     GTRU  0
TUBE     DCB   DSORG=GS,MACRF=(RC,WC),DDNAME=GRAPHIC
         END   SIGNS
/*
//GO.GRAPHIC DD UNIT=2250-3
