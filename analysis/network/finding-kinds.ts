import type { FindingKind } from "../findings/finding.ts";

const kind = (code: string, title: string, cause: string, cure: string): FindingKind => ({ code, title, cause, cure });

export const NetworkFinding = {
  joinFailed: kind(
    "join-failed",
    "A join stopped before its end",
    "A step of the join was refused, lost or never answered.",
    "Open the network, reset the device, and pair it again close to the coordinator.",
  ),
  joinShortLived: kind(
    "join-short-lived",
    "A device left right after joining",
    "The hub or the device gave up on the pairing, often because the interview or the key update was too slow.",
    "Pair it again close to the coordinator, and keep a battery device awake by pressing its button.",
  ),
  interviewUnanswered: kind(
    "interview-unanswered",
    "A new device did not answer its interview",
    "Battery devices often fall asleep before the hub has finished asking.",
    "Interview it again, and press its button every few seconds meanwhile.",
  ),
  noRoom: kind(
    "no-room-to-join",
    "The network is open, but no router has room",
    "The child tables of the routers in reach are full.",
    "Add a router nearby, or remove devices that are gone.",
  ),
  joiningLeftOpen: kind(
    "joining-left-open",
    "Joining was permitted with no time limit",
    "Older stacks take 255 to mean for ever, and then any device in reach can join and be given the network key.",
    "Close the network once pairing is done.",
  ),
  rejoinFailed: kind(
    "rejoin-failed",
    "A device could not rejoin",
    "Its parent is gone or out of reach, or the trust centre does not let it back in.",
    "Put a router near it; if it stays away, pair it again.",
  ),
  frequentRejoins: kind(
    "rejoins-often",
    "A device keeps rejoining",
    "It keeps losing its parent: the link is weak, or the parent forgets children that poll seldom.",
    "Put a router near it, or pair it through another router.",
  ),
  leaveIgnored: kind(
    "leave-ignored",
    "A device was told to leave and stayed",
    "It refuses leave requests, or slept through this one, and it still holds the network key.",
    "Reset it by hand.",
  ),
  linkKeyFailed: kind(
    "link-key-update-failed",
    "A link key was not updated",
    "The trust centre did not answer, or the two ends hold different keys.",
    "Check that the coordinator's firmware supports Zigbee 3.0 key updates and that its key table has room.",
  ),
  oldKey: kind(
    "old-key-in-use",
    "A device missed a key switch",
    "It slept through the broadcast of the new network key.",
    "It should rejoin by itself; if it does not, pair it again.",
  ),
  touchlinkFailed: kind(
    "touchlink-failed",
    "A touchlink did not end in a working network",
    "The target refused, or the two ends disagree on the key or the network's parameters.",
    "Reset the target and try again with the devices a few centimetres apart.",
  ),
  pairingFailed: kind(
    "find-and-bind-failed",
    "Find-and-bind or grouping stopped",
    "No target was identifying, the target did not answer, or it had no room.",
    "Put the target in identify mode first, then start the initiator within three minutes.",
  ),
  enrolmentFailed: kind(
    "zone-enrolment-failed",
    "An IAS zone was not enrolled",
    "Many zones send no alarms until they are enrolled, and a sleeping one can miss the steps.",
    "Reconfigure the sensor from the hub while you keep it awake.",
  ),
  timeUnanswered: kind(
    "time-unanswered",
    "Requests for the time go unanswered",
    "The hub does not serve the Time cluster, so schedules run wrong and some devices ask without end.",
    "Turn on the hub's time service.",
  ),
  timeWrong: kind(
    "time-offset",
    "The time served differs from the capture's clock",
    "The server's clock or time zone is wrong, or the sniffer's is.",
    "Compare both with a clock that you trust.",
  ),
  outOfRange: kind(
    "value-out-of-range",
    "A value lies outside its declared range",
    "The sensor is faulty, or its firmware scales the value or the limits wrongly.",
    "Distrust these readings, and look for a firmware update.",
  ),
  setpoints: kind(
    "setpoint-conflict",
    "A thermostat's settings contradict each other",
    "Its firmware does not enforce its own limits or dead band.",
    "Write setpoints that keep to them, since the thermostat will not.",
  ),
  clusterRule: kind(
    "cluster-rule-broken",
    "A value breaks a rule of its cluster",
    "The sender's firmware departs from the cluster's specification.",
    "Stricter devices may reject or misread it; tell the maker.",
  ),
  addressConflict: kind(
    "address-conflict",
    "Two devices use one short address",
    "Addresses are drawn at random, and a device that was away may come back with one that is taken.",
    "The stacks should settle it by themselves; if it repeats, restart or re-pair one of the two.",
  ),
  panConflict: kind(
    "pan-conflict",
    "A router reports a PAN id conflict",
    "It heard a beacon with this PAN id and another extended PAN id: a neighbour's network, an old coordinator or a damaged frame.",
    "Switch off any old coordinator. Sleeping devices may need to rejoin after the PAN id changes.",
  ),
  routeFailure: kind(
    "route-failure",
    "A router could not pass frames on",
    "The next hop is switched off, out of reach or drowned out by interference.",
    "Check that the routers on the way have power, and add one where the link is weak.",
  ),
  counterWentBack: kind(
    "frame-counter-went-back",
    "A frame counter went back",
    "The device lost its stored counter or was restored from an old backup, and its neighbours drop such frames as replays.",
    "Pair it again; for a coordinator, restore it with a higher counter.",
  ),
  otaStalled: kind(
    "ota-stalled",
    "A firmware transfer stalled",
    "Blocks or requests are being lost, or one end has stopped.",
    "Update one device at a time, near a router and with a fresh battery.",
  ),
  otaAborted: kind(
    "ota-aborted",
    "A firmware transfer was aborted",
    "The server lost the image or refused the request, or the device gave up.",
    "Look in the hub's log for the reason, and start the update again.",
  ),
  otaRejected: kind(
    "ota-image-rejected",
    "A device rejected the image that it downloaded",
    "The image is damaged, wrongly signed or made for other hardware.",
    "Rebuild it with `zigscope ota` and compare it with the maker's file.",
  ),
  otaNotInstalled: kind(
    "ota-not-installed",
    "A device still runs its old firmware after an update",
    "Its bootloader refused the image or rolled back, or the image reports another version than its header.",
    "Check that the image suits this hardware before it is offered again.",
  ),
  otaRule: kind(
    "ota-rule-broken",
    "A firmware transfer breaks the protocol",
    "One end ignores the block size or the delays that the other asked for.",
    "If the update fails, lower the block size and raise the delay in the hub.",
  ),
  otaImage: kind(
    "ota-image-faulty",
    "The image on the air is not sound",
    "The server's file is no valid OTA file, or it changed during the transfer.",
    "Download the file again, and restart the update.",
  ),
} as const;

export const NETWORK_FINDING_KINDS: FindingKind[] = Object.values(NetworkFinding);
