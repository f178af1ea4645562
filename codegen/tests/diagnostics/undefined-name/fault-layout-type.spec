// expect: did you mean `Label`?
layout Label { n 8 bits }
layout A {
    label Lable
}
