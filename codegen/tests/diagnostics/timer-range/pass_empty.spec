timer T1 { range 2s..=2s  default 2s }
