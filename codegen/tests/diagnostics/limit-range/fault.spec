// expect: the default of `Queue` is outside its range
limit Queue { range 1..=5  default 6 }
