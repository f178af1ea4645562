// expect: at most 32768 cells
machine Ring {
    state S0 { on next -> S1 }
    state S1 { on next -> S2 }
    state S2 { on next -> S3 }
    state S3 { on next -> S4 }
    state S4 { on next -> S5 }
    state S5 { on next -> S6 }
    state S6 { on next -> S7 }
    state S7 { on next -> S8 }
    state S8 { on next -> S9 }
    state S9 { on next -> S10 }
    state S10 { on next -> S11 }
    state S11 { on next -> S12 }
    state S12 { on next -> S13 }
    state S13 { on next -> S14 }
    state S14 { on next -> S15 }
    state S15 { on next -> S16 }
    state S16 { on next -> S17 }
    state S17 { on next -> S18 }
    state S18 { on next -> S19 }
    state S19 { on next -> S20 }
    state S20 { on next -> S21 }
    state S21 { on next -> S22 }
    state S22 { on next -> S23 }
    state S23 { on next -> S24 }
    state S24 { on next -> S25 }
    state S25 { on next -> S26 }
    state S26 { on next -> S27 }
    state S27 { on next -> S28 }
    state S28 { on next -> S29 }
    state S29 { on next -> S30 }
    state S30 { on next -> S31 }
    state S31 { on next -> S32 }
    state S32 { on next -> S33 }
    state S33 { on next -> S34 }
    state S34 { on next -> S35 }
    state S35 { on next -> S36 }
    state S36 { on next -> S37 }
    state S37 { on next -> S38 }
    state S38 { on next -> S39 }
    state S39 { on next -> S40 }
    state S40 { on next -> S41 }
    state S41 { on next -> S42 }
    state S42 { on next -> S43 }
    state S43 { on next -> S44 }
    state S44 { on next -> S45 }
    state S45 { on next -> S46 }
    state S46 { on next -> S47 }
    state S47 { on next -> S48 }
    state S48 { on next -> S49 }
    state S49 { on next -> S50 }
    state S50 { on next -> S51 }
    state S51 { on next -> S52 }
    state S52 { on next -> S53 }
    state S53 { on next -> S54 }
    state S54 { on next -> S55 }
    state S55 { on next -> S56 }
    state S56 { on next -> S57 }
    state S57 { on next -> S58 }
    state S58 { on next -> S59 }
    state S59 { on next -> S60 }
    state S60 { on next -> S61 }
    state S61 { on next -> S62 }
    state S62 { on next -> S63 }
    state S63 { on next -> S0 }
    on e0a | e0b | e0c | e0d | e0e | e0f | e0g | e0h if p and q and r and s and t and u and v {}
    on e0a | e0b | e0c | e0d | e0e | e0f | e0g | e0h {}
    on e1a | e1b | e1c | e1d | e1e | e1f | e1g | e1h if p and q and r and s and t and u and v {}
    on e1a | e1b | e1c | e1d | e1e | e1f | e1g | e1h {}
    on e2a | e2b | e2c | e2d | e2e | e2f | e2g | e2h if p and q and r and s and t and u and v {}
    on e2a | e2b | e2c | e2d | e2e | e2f | e2g | e2h {}
    on e3a | e3b | e3c | e3d | e3e | e3f | e3g | e3h if p and q and r and s and t and u and v {}
    on e3a | e3b | e3c | e3d | e3e | e3f | e3g | e3h {}
    on e4a | e4b | e4c | e4d | e4e | e4f | e4g | e4h if p and q and r and s and t and u and v {}
    on e4a | e4b | e4c | e4d | e4e | e4f | e4g | e4h {}
    on e5a | e5b | e5c | e5d | e5e | e5f | e5g | e5h if p and q and r and s and t and u and v {}
    on e5a | e5b | e5c | e5d | e5e | e5f | e5g | e5h {}
    on e6a | e6b | e6c | e6d | e6e | e6f | e6g | e6h if p and q and r and s and t and u and v {}
    on e6a | e6b | e6c | e6d | e6e | e6f | e6g | e6h {}
    on e7a | e7b | e7c | e7d | e7e | e7f | e7g | e7h if p and q and r and s and t and u and v {}
    on e7a | e7b | e7c | e7d | e7e | e7f | e7g | e7h {}
}
