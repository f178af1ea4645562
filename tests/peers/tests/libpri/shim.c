/* What needs libpri's header: its structures and constants. Also the clock that it reads. */

#include <stddef.h>
#include <sys/time.h>
#include <libpri.h>

static _Thread_local long long microseconds;

int gettimeofday(struct timeval *restrict now, void *restrict zone) {
    (void)zone;
    now->tv_sec = microseconds / 1000000;
    now->tv_usec = microseconds % 1000000;
    return 0;
}

void shim_set_clock(long long now) { microseconds = now; }

/* -1 if no timer runs. */
long long shim_deadline(struct pri *pri) {
    struct timeval *next = pri_schedule_next(pri);
    return next ? next->tv_sec * 1000000LL + next->tv_usec : -1;
}

struct pri *shim_new(int is_bus, int is_qsig, int is_network, pri_io_cb read, pri_io_cb write) {
    int node = is_network ? PRI_NETWORK : PRI_CPE;
    int kind = is_qsig ? PRI_SWITCH_QSIG : PRI_SWITCH_EUROISDN_E1;
    struct pri *pri = is_bus ? pri_new_bri_cb(-1, 0, node, kind, read, write, NULL)
                             : pri_new_cb(-1, node, kind, read, write, NULL);
    pri_cc_enable(pri, 1);
    pri_facility_enable(pri);
    pri_hangup_fix_enable(pri, 1);
    return pri;
}

/* A speech call, which completes the request `cc_id` unless that is -1. NULL on failure. */
q931_call *shim_call(struct pri *pri, char *from, char *to, long cc_id) {
    q931_call *call = pri_new_call(pri);
    struct pri_sr *setup = pri_sr_new();
    pri_sr_set_channel(setup, 1, 0, 0);
    pri_sr_set_bearer(setup, PRI_TRANS_CAP_SPEECH, PRI_LAYER_1_ALAW);
    pri_sr_set_called(setup, to, PRI_NATIONAL_ISDN, 1);
    pri_sr_set_caller(setup, from, NULL, PRI_NATIONAL_ISDN, PRES_ALLOWED_USER_NUMBER_NOT_SCREENED);
    int failed = cc_id == -1 ? pri_setup(pri, call, setup) : pri_cc_call(pri, cc_id, call, setup);
    pri_sr_free(setup);
    return failed ? NULL : call;
}

/* An event or one of its sub-commands, by the name that the header gives it. */
struct report {
    const char *name;
    q931_call *call;
    long cc_id;
    int value;
};

#define EVENT(NAME, member, call_value)                                                    \
    case PRI_EVENT_##NAME:                                                                 \
        own = (struct report){#NAME, event->member.call, -1, call_value};                  \
        commands = event->member.subcmds;                                                  \
        break
#define COMMAND(NAME, member, command_value)                                               \
    case PRI_SUBCMD_##NAME:                                                                \
        reports[count++] = (struct report){#NAME, NULL, it->u.member.cc_id, command_value}; \
        break

/* Fills in the sub-commands of call completion, then the event itself. Gives their number. */
int shim_flatten(pri_event *event, struct report reports[PRI_MAX_SUBCOMMANDS + 1]) {
    struct report own = {NULL, NULL, -1, 0};
    struct pri_subcommands *commands = NULL;
    int count = 0;
    switch (event->e) {
        /* Its value says whether it is a signalling connection, which libpri runs itself. */
        EVENT(RING, ring, event->ring.channel != -1 && (event->ring.channel & 1 << 17));
        EVENT(PROCEEDING, proceeding, 0);
        EVENT(RINGING, ringing, 0);
        EVENT(ANSWER, answer, 0);
        EVENT(FACILITY, facility, 0);
        EVENT(HANGUP_REQ, hangup, event->hangup.cause);
        EVENT(HANGUP, hangup, event->hangup.cause);
        EVENT(HANGUP_ACK, hangup, event->hangup.cause);
    }
    for (int at = 0; commands && at < commands->counter_subcmd; at++) {
        struct pri_subcommand *it = &commands->subcmd[at];
        switch (it->cmd) {
            COMMAND(CC_AVAILABLE, cc_available, 0);
            COMMAND(CC_REQ, cc_request, it->u.cc_request.mode);
            COMMAND(CC_REQ_RSP, cc_request_rsp, it->u.cc_request_rsp.status);
            COMMAND(CC_REMOTE_USER_FREE, cc_remote_user_free, 0);
            COMMAND(CC_B_FREE, cc_b_free, 0);
            COMMAND(CC_STATUS_REQ, cc_status_req, 0);
            COMMAND(CC_STATUS_REQ_RSP, cc_status_req_rsp, it->u.cc_status_req_rsp.status);
            COMMAND(CC_STATUS, cc_status, it->u.cc_status.status);
            COMMAND(CC_CALL, cc_call, 0);
            COMMAND(CC_CANCEL, cc_cancel, 0);
            COMMAND(CC_STOP_ALERTING, cc_stop_alerting, 0);
        }
    }
    if (own.name) reports[count++] = own;
    return count;
}

int shim_most_reports(void) { return PRI_MAX_SUBCOMMANDS + 1; }
