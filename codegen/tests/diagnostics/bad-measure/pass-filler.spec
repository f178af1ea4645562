layout A { a tbcd digits }
