// expect: no one code tells these items apart
layout A { a 8 bits }
layout B { b list of A must have a }
