timer T1 { range 1s..=15s  default 15s }
