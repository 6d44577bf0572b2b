import type { FindingKind } from "./finding.ts";

export const DEFAULT_RESPONSE_MISSING: FindingKind = {
  code: "default-response-missing",
  title: "Default Response owed and not heard",
  cause:
    "A unicast command with no response of its own, and with the disable bit clear, got no Default Response. The command did not arrive, its receiver slept, or the receiver's firmware does not answer.",
  cure: "The evidence says how far the command got. Mend the link or the polling if it did not arrive; otherwise have the receiver answer, or the sender set the disable bit.",
};

export const REQUEST_UNANSWERED: FindingKind = {
  code: "request-unanswered",
  title: "Request not answered",
  cause:
    "A request that has a response of its own, such as Read Attributes, got neither that nor a Default Response. It did not arrive, its receiver slept, or the receiver dropped it.",
  cure: "The evidence says how far the request got. Wake a sleeping device before asking it, mend a weak link, and check the endpoint and profile of a request that arrived.",
};

export const ONE_SIDED_LINK: FindingKind = {
  code: "one-sided-link",
  title: "Only one side of a link is heard",
  cause: "Requests to a device are heard, and nothing from it. It is most likely out of the sniffer's range.",
  cure: "Put the sniffer between the two devices. Until then, their unanswered requests are not held against either.",
};

export const DEFAULT_RESPONSE_ERROR: FindingKind = {
  code: "default-response-error",
  title: "Command refused",
  cause:
    "A Default Response carries an error. On a JN516x: Software failure (0xc1) is an endpoint not registered with the ZCL; Unsupported cluster command (0x81) a cluster not registered, or a custom command whose handler is missing or failed; Unsupported general command (0x82) a handler not enabled in zcl_options.h; Failure (0x01) a lack of the APS encryption that the cluster demands; Malformed command (0x80) a payload cut short.",
  cure: "Compare the command with the receiver's simple descriptor and with what its firmware handles. A hub that refuses a device's reports or events may lack a driver for it.",
};

export const DEFAULT_RESPONSE_UNEXPECTED: FindingKind = {
  code: "default-response-unexpected",
  title: "Default Response where none is allowed",
  cause:
    "A Default Response reports success although the command disabled it, or answers a broadcast, a group command or another Default Response.",
  cure: "It costs only airtime, unless two devices answer each other without end. Have the firmware check the disable bit, the addressing and the command before it answers.",
};

export const REPEAT_UNANSWERED: FindingKind = {
  code: "repeat-without-default-response",
  title: "Command repeated for want of a Default Response",
  cause:
    "A device sent the same command with the same sequence number again after the Default Response that it asked for was not heard. The receiver may act on each, so that one press becomes several events.",
  cure: "Have the receiver send the Default Response, and drop commands whose sequence number it has just seen.",
};

export const COMMAND_FAILED: FindingKind = {
  code: "command-failed",
  title: "Write or command failed",
  cause: "The response to a write, or a command's own response, carries an error status.",
  cure: "Go by the status: check the attribute's type, range and access, or free room in the device's group or scene table.",
};

export const BIND_FAILED: FindingKind = {
  code: "bind-failed",
  title: "Binding refused or not answered",
  cause:
    "A device refused a Bind Request, most often because its binding table is full or it has none; or it answered no try of the request.",
  cure: "Remove bindings that are no longer needed, or reset the device to empty its table. Keep a battery device awake while it is being bound. Without the binding, its reports and commands do not reach that target.",
};

export const REPORTING_REJECTED: FindingKind = {
  code: "reporting-rejected",
  title: "Reporting set-up refused",
  cause:
    "A device refused to report an attribute: it lacks it, cannot report it, expects another data type, or has no room for another set-up.",
  cure: "Go by the status. Poll an attribute that cannot be reported, and stop asking for one that the device lacks.",
};

export const REPORTING_NOT_BOUND: FindingKind = {
  code: "reporting-not-bound",
  title: "Reporting configured with no binding heard",
  cause:
    "A device accepted a reporting set-up, but no binding for that cluster and no report was heard. Reports go only to bound targets.",
  cure: "Bind the cluster on that endpoint to the hub. In most hubs, reconfiguring the device does so.",
};

export const REPORT_OVERDUE: FindingKind = {
  code: "report-overdue",
  title: "Report overdue",
  cause:
    "No report was heard for well over the maximum interval that the device accepted. It lost power or its parent, lost its binding or set-up, or does not keep to them.",
  cure: "If nothing else is heard from it, check its battery and its link. If it is still heard, bind and configure it again.",
};

export const REPORT_TOO_SOON: FindingKind = {
  code: "report-too-soon",
  title: "Report too soon",
  cause:
    "Two reports came well within the minimum interval, or one came with reporting turned off. The firmware reports on its own, apart from its set-up.",
  cure: "Look for a vendor's setting or newer firmware, or have the hub drop the surplus.",
};

export const REPORT_BELOW_CHANGE: FindingKind = {
  code: "report-below-change",
  title: "Report without the configured change",
  cause:
    "A report came before the maximum interval although the value had not moved by the reportable change, or keeps coming with no change at all. The firmware ignores the threshold, or takes the minimum interval for its period.",
  cure: "Raise the minimum interval, and give a reportable change above 0.",
};

export const DEVICE_FLOODING: FindingKind = {
  code: "device-flooding",
  title: "Device floods the network",
  cause:
    "A device sent 100 or more messages unasked within a minute, or 45 or more that mostly said nothing new. Its thresholds are too fine, its firmware has no reporting control, or it keeps asking for something that it does not get.",
  cure: "Raise its minimum intervals and reportable changes, answer what it asks for, or update its firmware.",
};

export const TRAFFIC_FINDING_KINDS: FindingKind[] = [
  DEFAULT_RESPONSE_MISSING,
  REQUEST_UNANSWERED,
  ONE_SIDED_LINK,
  DEFAULT_RESPONSE_ERROR,
  DEFAULT_RESPONSE_UNEXPECTED,
  REPEAT_UNANSWERED,
  COMMAND_FAILED,
  BIND_FAILED,
  REPORTING_REJECTED,
  REPORTING_NOT_BOUND,
  REPORT_OVERDUE,
  REPORT_TOO_SOON,
  REPORT_BELOW_CHANGE,
  DEVICE_FLOODING,
];
