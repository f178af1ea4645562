// expect: the default of `T1` is outside its range
timer T1 { range 1min..  default 59.5s }
