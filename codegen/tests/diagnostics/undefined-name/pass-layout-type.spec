layout Label { n 8 bits }
layout A {
    label Label
}
