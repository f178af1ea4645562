timer T1 { default 0.5s }
