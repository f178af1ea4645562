// expect: `ms`, `s`, `min` or `h`
timer T1 { default 3sec }
