layout Inner { value Nowhere }
layout Outer { inner Inner } // expect: `Outer` is left out, since it needs `Inner`
