% An optional task is a Boolean for its presence, a start and a duration. If it is absent, its start can be anything.
function array [int] of var bool: putlog_presences(array [int] of var opt int: x) = [occurs(each) | each in x];
function array [int] of var int: putlog_values(array [int] of var opt int: x) = [deopt(each) | each in x];

predicate putlog_optional_disjunctive(array [int] of var bool: presences, array [int] of var int: starts,
                                      array [int] of var int: durations);
predicate putlog_optional_disjunctive_strict(array [int] of var bool: presences, array [int] of var int: starts,
                                             array [int] of var int: durations);
predicate putlog_span(var bool: presence, var int: start, var int: duration, array [int] of var bool: presences,
                      array [int] of var int: starts, array [int] of var int: durations);
predicate putlog_alternative(var bool: presence, var int: start, var int: duration, array [int] of var bool: presences,
                             array [int] of var int: starts, array [int] of var int: durations);
