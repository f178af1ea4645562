/* asn1c's generated code, driven as `codecs/mod.rs` describes. */

#include <string.h>

#include "CcbsInterrogateResult.h"
#include "CcbsRemoteUserFreeArgument.h"
#include "Envelope.h"
#include "MessageA.h"
#include "MessageB.h"
#include "MessageC.h"

static asn_TYPE_descriptor_t *const WHOLE[] = {&asn_DEF_MessageA, &asn_DEF_MessageB, &asn_DEF_MessageC};

static void *decode(asn_TYPE_descriptor_t *type, const uint8_t *octets, size_t len) {
    void *value = NULL;
    if (ber_decode(NULL, type, &value, octets, len).code != RC_OK) abort();
    return value;
}

static void *decode_checked(asn_TYPE_descriptor_t *type, const ANY_t *any) {
    void *value = decode(type, any->buf, any->size);
    if (asn_check_constraints(type, value, NULL, NULL)) abort();
    return value;
}

static int is_operation(const Opcode_t *code, uint8_t last_arc) {
    const uint8_t wanted[] = {0x04, 0x00, 0x82, 0x67, 0x01, last_arc};
    const OBJECT_IDENTIFIER_t *found = &code->choice.global;
    return code->present == Opcode_PR_global && found->size == sizeof wanted && !memcmp(found->buf, wanted, sizeof wanted);
}

static uint64_t string(const OCTET_STRING_t *it) {
    return it->size ? it->size + it->buf[0] + it->buf[it->size - 1] : 0;
}

static uint64_t subaddress(const PartySubaddress_t *it) {
    return it && it->present == PartySubaddress_PR_nSAPSubaddress ? string(&it->choice.nSAPSubaddress) : 0;
}

static uint64_t address(const Address_t *it) {
    const PartyNumber_t *number = &it->partyNumber;
    const PublicPartyNumber_t *public = &number->choice.publicPartyNumber;
    return subaddress(it->partySubaddress)
        + (number->present == PartyNumber_PR_publicPartyNumber
               ? public->publicTypeOfNumber + string(&public->publicNumberDigits)
               : string(&number->choice.unknownPartyNumber));
}

uint64_t asn1c_digest(const uint8_t *octets, size_t len) {
    Envelope_t *envelope = decode(&asn_DEF_Envelope, octets, len);
    const Invoke_t *invoke = envelope->present == Envelope_PR_invoke ? &envelope->choice.invoke : NULL;
    const ReturnResult_t *answer = &envelope->choice.returnResult;
    uint64_t sum = invoke ? invoke->invokeId : answer->invokeId;
    if (invoke && is_operation(&invoke->opcode, 2)) {
        CallLinkageId_t *it = decode_checked(&asn_DEF_CallLinkageId, invoke->argument);
        sum += *it;
        ASN_STRUCT_FREE(asn_DEF_CallLinkageId, it);
    } else if (invoke && is_operation(&invoke->opcode, 6)) {
        CcbsRemoteUserFreeArgument_t *it = decode_checked(&asn_DEF_CcbsRemoteUserFreeArgument, invoke->argument);
        sum += it->recallMode + it->cCBSReference + address(&it->addressOfB) + string(&it->q931InfoElement);
        ASN_STRUCT_FREE(asn_DEF_CcbsRemoteUserFreeArgument, it);
    } else if (!invoke && is_operation(&answer->result->opcode, 4)) {
        CcbsInterrogateResult_t *it = decode_checked(&asn_DEF_CcbsInterrogateResult, &answer->result->result);
        sum += it->recallMode;
        for (int at = 0; it->callDetails && at < it->callDetails->list.count; at++) {
            const CallInformation_t *call = it->callDetails->list.array[at];
            sum += address(&call->addressOfB) + string(&call->q931InfoElement) + call->cCBSReference
                + subaddress(call->subAddressOfA);
        }
        ASN_STRUCT_FREE(asn_DEF_CcbsInterrogateResult, it);
    }
    ASN_STRUCT_FREE(asn_DEF_Envelope, envelope);
    return sum;
}

void *asn1c_ready(size_t message, const uint8_t *octets, size_t len) {
    return decode(WHOLE[message], octets, len);
}

size_t asn1c_encode(size_t message, void *ready, uint8_t *buffer, size_t len) {
    return der_encode_to_buffer(WHOLE[message], ready, buffer, len).encoded;
}
