// expect: this range ends before it starts
timer T1 { range 2s..=1s  default 2s }
