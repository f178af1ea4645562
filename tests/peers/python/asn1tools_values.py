"""Prints asn1tools' value of each line of hex, in Ringback's JSON. Usage: MODULE_FILE TYPE"""
import json
import sys

import asn1tools


def plain(value):
    if isinstance(value, (bytes, bytearray)):
        return value.hex()
    if isinstance(value, tuple):
        return {value[0]: plain(value[1])}
    if isinstance(value, dict):
        return {key: plain(member) for key, member in value.items()}
    if isinstance(value, list):
        return [plain(item) for item in value]
    return value


spec = asn1tools.compile_files(sys.argv[1], "ber")
for line in sys.stdin:
    print(json.dumps(plain(spec.decode(sys.argv[2], bytes.fromhex(line)))))
