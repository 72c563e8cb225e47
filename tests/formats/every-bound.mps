* Each kind of row, range and bound.
NAME          EVERY
OBJSENSE
    MAX
ROWS
 N  gain
 L  room
 G  least
 E  total
 E  near
 L  when
COLUMNS
    M1        'MARKER'                 'INTORG'
    a         gain      1.5            room      0.1
    a         total     1
    b         gain      2              room      0.2
    b         when      1
    c         gain      -1             least     1
    d         gain      -0.25          near      1
    e         gain      1              total     0.5
    f         gain      -1             least     1
    g         gain      3
    h         gain      -1             least     1
    M2        'MARKER'                 'INTEND'
    sum       gain      1              total     -1
RHS
    rhs       room      0.7            least     1
    rhs       gain      -10            near      -2
    rhs       when      1
RANGES
    range     least     4              near      -3
BOUNDS
 UP bound     a         3
 LI bound     b         1
 UI bound     b         4
 MI bound     c
 UP bound     c         2
 FR bound     d
 FX bound     e         3
 BV bound     f
 LO bound     h         3
 SC bound     h         5
 PL bound     sum
INDICATORS
 IF when      g         1
ENDATA
