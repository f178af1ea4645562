timer T3 { default 2h  shorter than T7 }
timer T7 { fixed 3h }
