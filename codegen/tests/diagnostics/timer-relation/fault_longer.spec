// expect: `T7` must be longer than `T3`
timer T3 { default 3h }
timer T7 { fixed 180min  longer than T3 }
