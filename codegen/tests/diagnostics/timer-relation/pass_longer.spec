timer T3 { default 3h }
timer T7 { fixed 181min  longer than T3 }
