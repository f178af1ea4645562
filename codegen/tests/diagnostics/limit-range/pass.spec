limit Queue { range 1..=5  default 5 }
