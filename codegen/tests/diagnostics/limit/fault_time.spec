// expect: whole milliseconds
timer T1 { default 0.5ms }
