timer T1 { default 5s }
timer T2 { default 1s }
