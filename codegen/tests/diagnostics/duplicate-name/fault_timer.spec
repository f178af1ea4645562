// expect: there is already a timer called `T1`
timer T1 { default 5s }
timer T1 { default 1s }
