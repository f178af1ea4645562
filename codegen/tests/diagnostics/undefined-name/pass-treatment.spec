enum Treatment { fail_call }
layout A {
    n 8 bits in 0..=9 else fail_call
}
