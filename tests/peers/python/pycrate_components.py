"""Has pycrate read each line of hex as a TCAP message with one component, and write it again.

Usage: map | camel
"""
import json
import sys

from pycrate_asn1rt.asnobj import ASN1Obj

ASN1Obj._SILENT = True
if sys.argv[1] == "map":
    from pycrate_asn1dir.TCAP_MAP import GLOBAL
    message = GLOBAL.MOD["TCAP-MAP-Messages"]["TCAP-MAP-Message"]
else:
    from pycrate_asn1dir.TCAP_CAP import GLOBAL
    message = GLOBAL.MOD["TCAP-CAP-Messages"]["TCAP-CAP-Message"]

# The names for each code. pycrate keeps no value for a parameterized operation, but CAMEL names
# each code after its operation.
names = {"operationCode": {}, "errorCode": {}}
for module in GLOBAL.MOD.values():
    for name in module["_val_"] if "_val_" in module else []:
        value = getattr(module[name], "_val", None)
        for field, prefix in (("operationCode", "opcode-"), ("errorCode", "errcode-")):
            code = value.get(field) if isinstance(value, dict) else value if name.startswith(prefix) else None
            if code is not None:
                names[field].setdefault(code, []).append(name.removeprefix(prefix))


def read(octets):
    message.from_ber(octets)
    value = message.get_val()
    kind, component = value[1]["components"][0][1]
    if kind == "returnError":
        known, carried = names["errorCode"][component["errcode"]], component.get("parameter")
    else:
        component = component.get("result", component)
        known, carried = names["operationCode"][component["opcode"]], component.get("argument", component.get("result"))
    # pycrate reads this error's parameter, but has one name for it and another error's, and cannot write it.
    if "requestedInfoError" in known and carried[1] in ("unknownRequestedInfo", "requestedInfoNotAvailable"):
        return {"names": known, "type": carried[0], "octets": octets.hex()}
    # One code's name is short for its operation's, which the name of the argument's type has in full.
    if known == ["dFCWithArgument"]:
        known = [carried[0][0].lower() + carried[0][1:].removesuffix("Arg")]
    return {"names": known, "type": carried and carried[0], "octets": message.to_ber().hex()}


for line in sys.stdin:
    try:
        print(json.dumps(read(bytes.fromhex(line))))
    except Exception as error:
        print(json.dumps({"error": repr(error)}))
