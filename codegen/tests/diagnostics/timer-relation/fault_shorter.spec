// expect: `T7` must be longer than `T3`
timer T3 { default 4h  shorter than T7 }
timer T7 { fixed 3h }
