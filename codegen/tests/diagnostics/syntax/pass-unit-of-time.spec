timer T1 { default 3s }
