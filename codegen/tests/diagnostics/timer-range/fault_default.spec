// expect: the default of `T1` is outside its range
timer T1 { range 1s..=15s  default 15001ms }
