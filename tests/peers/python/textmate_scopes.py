"""Prints the tokens of each line with their scopes, by a TextMate grammar of `match` rules. Usage: GRAMMAR"""
import json
import re
import sys

rules = [(rule["name"], re.compile(rule["match"])) for rule in json.load(open(sys.argv[1]))["patterns"]]
for line in sys.stdin:
    line, at, tokens = line.rstrip("\n"), 0, []
    while at < len(line):
        matches = ((scope, found.group()) for scope, pattern in rules if (found := pattern.match(line, at)))
        scope, text = next(matches, ("none", line[at]))
        at += len(text)
        if text.strip():
            tokens.append([text.strip(), scope.removesuffix(".ringback")])
    print(json.dumps(tokens))
