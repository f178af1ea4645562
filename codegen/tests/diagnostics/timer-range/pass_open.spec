timer T1 { range 1min..  default 60s }
