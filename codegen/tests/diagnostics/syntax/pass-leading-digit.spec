layout A { 5gs_tmsi 8 bits }
