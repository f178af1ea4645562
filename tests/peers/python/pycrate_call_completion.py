"""Has pycrate read each line of hex as a TC message, by the published Q.773 and Q.733 modules.

Usage: the corpus's folder of ASN.1
"""
import contextlib
import importlib
import json
import re
import sys
import tempfile
from pathlib import Path

from pycrate_asn1c.asnproc import PycrateGenerator, compile_text, generate_modules
from pycrate_asn1rt.asnobj import ASN1Obj

JOINED = """
Joined DEFINITIONS ::= BEGIN
IMPORTS TCMessage{} FROM TCAPMessages
    OPERATION FROM Remote-Operations-Information-Objects
    ccbsRequest, ccbsCancel, ccbsSuspend, ccbsResume, remoteUserFree FROM CCBS-Protocol
    ccnrRequest FROM CCNR-Protocol;
Operations OPERATION ::= {
    ccbsRequest | ccnrRequest | ccbsCancel | ccbsSuspend | ccbsResume | remoteUserFree }
Message ::= TCMessage {{Operations}, {Operations}}
END
"""

corpus = Path(sys.argv[1])
files = [*corpus.glob("itu-ss7-cc/*.asn"), corpus / "tcap-1997/TCAPMessages.asn"]
texts = [file.read_text() for file in files]
# The published module has the argument of ccbsCancel only in a comment.
texts = [text.replace("--\tPARAMETER \tcancelCause CauseCode", "ARGUMENT CauseCode OPTIONAL TRUE") for text in texts]
# pycrate cannot parse X.880's parameterized objects, which come last and which nothing here uses.
texts = [re.sub(r"^recode\s*\{.*", "END", text, flags=re.M | re.S) for text in texts]
with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(sys.stderr):
    compile_text([*texts, JOINED])
    generate_modules(PycrateGenerator, f"{folder}/joined.py")
    sys.path.insert(0, folder)
    message = importlib.import_module("joined").Joined.Message
ASN1Obj._SILENT = True


def plain(value):
    """A CHOICE or an open type becomes an object with one key."""
    if isinstance(value, bytes):
        return value.hex()
    if isinstance(value, dict):
        return {name: plain(field) for name, field in value.items()}
    if isinstance(value, list):
        return [plain(item) for item in value]
    if isinstance(value, tuple) and isinstance(value[0], str):
        return {value[0]: plain(value[1])}
    if isinstance(value, tuple):
        return ".".join(map(str, value))
    return value


for line in sys.stdin:
    try:
        message.from_ber(bytes.fromhex(line))
        value = message.get_val()
        message.set_val(value)
        print(json.dumps({"value": plain(value), "octets": message.to_ber().hex()}))
    except Exception as error:
        print(json.dumps({"error": repr(error)}))
