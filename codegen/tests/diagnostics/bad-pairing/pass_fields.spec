vocabulary Word { ask  quit }
vocabulary Detail { number  name }
leg Left: Word, Detail { ask = ASK  quit = QUIT  field who = number }
leg Right: Word, Detail { ask = BEGIN(ask)  quit = END()  field digits = number  field text = name }
interworking Gateway: Left, Right {
    ASK -> BEGIN(ask) { who -> digits }
    QUIT -> END()
}
