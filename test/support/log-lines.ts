// Made-up lines in each program's form, with what `zigscope decode` should make of them.
import { Analysis } from "../../analysis/analysis.ts";
import { Capture } from "../../analysis/store/capture.ts";
import { readCapture } from "../../captures/read.ts";
import { destinationOf, sourceOf, summarise } from "../../dissectors/output/summary.ts";
import { receiverFor } from "../../main/decoding-options.ts";
import { inPieces } from "./capture-files.ts";

export async function openLog(...lines: string[]) {
  const capture = new Capture();
  const warnings: string[] = [];
  const stream = inPieces(Buffer.from(lines.join("\n")));
  const info = await readCapture(
    { name: "input", stream },
    { ...receiverFor(capture), warning: (text) => warnings.push(text) },
  );
  capture.settle();
  const numbers = Array.from({ length: capture.count }, (_, index) => index + 1);
  const label = (number: number, address: number, text: string) =>
    capture.packet(number).node(address)?.loggedName ?? text;
  return {
    capture,
    info,
    warnings,
    times: numbers.map((number) => capture.timeOf(number)),
    said: numbers.map((number) => {
      const packet = capture.packet(number);
      const [from, to, summary] = [sourceOf(packet), destinationOf(packet), summarise(packet)];
      const { source, destination } = packet.nwk;
      return `${label(number, source, from)}>${label(number, destination, to)} ${summary}`;
    }),
    analyse: () => new Analysis(capture).finish(),
  };
}

export const IEEE = "0x00124b0000001111";
const OPTIONS =
  '{"timeout":10000,"disableResponse":false,"disableDefaultResponse":false,"direction":0,"manufacturerCode":null}';
export const TURN_ON = `ZCL command ${IEEE}/1 genOnOff.on({}, ${OPTIONS})`;
export const failedPublish = (reason: string, name = "Lamp", request = TURN_ON) =>
  `z2m: Publish 'set' 'state' to '${name}' failed: 'Error: ${request} failed (${reason})'`;

const buffer = (bytes: number[]) => JSON.stringify({ type: "Buffer", data: bytes });
export const zStackIn = (cluster: number, bytes: number[], from = 0x1111) =>
  `zh:zstack:znp: <-- AREQ: AF - incomingMsg - {"groupid":0,"clusterid":${cluster},"srcaddr":${from},"srcendpoint":1,"dstendpoint":1,"wasbroadcast":0,"linkquality":120,"len":${bytes.length},"data":${buffer(bytes)}}`;
export const zStackOut = (cluster: number, bytes: number[], tag = 1) =>
  `zh:zstack:znp: --> SREQ: AF - dataRequest - {"dstaddr":4369,"destendpoint":1,"srcendpoint":1,"clusterid":${cluster},"transid":${tag},"options":0,"radius":30,"len":${bytes.length},"data":${buffer(bytes)}}`;
export const zStackConfirm = (status: number, tag = 1) =>
  `zh:zstack:znp: <-- AREQ: AF - dataConfirm - {"status":${status},"endpoint":1,"transid":${tag}}`;
export const temperature = (sequence: number, from = 0x1111) =>
  zStackIn(0x0402, [0x18, sequence, 10, 0, 0, 0x29, 0x59, 8], from);
export const event = (name: string, type: string, cluster: string, data: string) =>
  `z2m: Received Zigbee message from '${name}', type '${type}', cluster '${cluster}', data '${data}' from endpoint 1 with groupID 0`;

const EMBER_APS =
  '{"profileId":260,"clusterId":6,"sourceEndpoint":1,"destinationEndpoint":1,"options":256,"groupId":0,"sequence":7}';
const BELLOWS_APS =
  "EmberApsFrame(profileId=260, clusterId=6, sourceEndpoint=1, destinationEndpoint=1, options=<EmberApsOption.APS_OPTION_RETRY: 64>, groupId=0, sequence=44)";
const REPORT = "0x1111>0x0000 Report MeasuredValue 21.37 °C";
const REPORT_BYTES = String.raw`b'\x181\n\x00\x00)Y\x08'`;

type Case = [text: string, ...said: string[]];

export const LOG_LINES: Record<string, Case> = {
  "Zigbee2MQTT's event, by name": [
    event("Hall", "attributeReport", "msTemperatureMeasurement", '{"measuredValue":2137}'),
    "Hall>0x0000 Report MeasuredValue 21.37 °C [rebuilt]",
  ],
  "its event of a command": [
    event("Remote", "commandMoveToLevel", "genLevelCtrl", '{"level":127,"transtime":3}'),
    "Remote>0x0000 Move to Level 50 % in 0.3 s [rebuilt]",
  ],
  "its event of a Tuya message of 2020": [
    event(
      "Valve",
      "commandGetData",
      "manuSpecificTuyaDimmer",
      `{"status":0,"transid":7,"dp":517,"fn":0,"data":${buffer([0, 0, 0, 215])}}`,
    ),
    "Valve>0x0000 Data Response DP5 215 [rebuilt]",
  ],
  "its event of a raw frame": [
    event("Knob", "raw", "genOnOff", `{"data":[1,9,2],"type":"Buffer"}`),
    "Knob>0x0000 Toggle",
  ],
  "its event after the adapter's bytes, which names the device": [
    `${temperature(1)}\n${event("Hall", "attributeReport", "msTemperatureMeasurement", '{"measuredValue":2137}')}`,
    "Hall>0x0000 Report MeasuredValue 21.37 °C",
  ],
  "a write by name and by number": [
    `zh:controller:endpoint: ZCL command ${IEEE}/1 genLevelCtrl.write({"onLevel":254,"16":{"value":20,"type":33}}, ${OPTIONS})\nzh:zstack: sendZclFrameToEndpointInternal ${IEEE}:4369/1 (0,0,1)`,
    "0x0000>0x1111 Write OnOffTransitionTime 2 s, OnLevel 100 % [rebuilt]",
  ],
  "a command to a group": [
    "zh:controller:group: Command 7 genOnOff.toggle({})",
    "0x0000>group 0x0007 Toggle [rebuilt]",
  ],
  "Z-Stack's ZDP on the serial line": [
    "zh:zstack:unpi:writer: --> frame [254,4,37,5,17,17,17,17,36]\nzh:zstack:unpi:parser: --> parsed 8 - 2 - 5 - 133 - [17,17,0,17,17,2,1,242] - 0",
    "0x0000>0x1111 Active Endpoints Request for 0x1111",
    "0x1111>0x0000 Active Endpoints Response SUCCESS, 0x1111 has 1, 242",
  ],
  "Z-Stack's announcement by name": [
    `zigbee-herdsman:adapter:zStack:znp:AREQ <-- ZDO - endDeviceAnnceInd - {"srcaddr":4369,"nwkaddr":4369,"ieeeaddr":"${IEEE}","capabilities":128}`,
    "0x1111>0xfffd Device Announce 0x1111 is 00:12:4b:00:00:00:11:11",
  ],
  "a binding, and the controller's word on it": [
    `zh:zstack: sendZclFrameToEndpointInternal ${IEEE}:4369/1 (0,0,1)\nzh:controller:endpoint: Bind ${IEEE}/1 genOnOff from '7'\nzh:controller: Received ZDO response: clusterId=BIND_RESPONSE, status=SUCCESS, payload=undefined`,
    "0x0000>0x1111 Bind Request On/Off of endpoint 1 to group 0x0007 [rebuilt]",
    "0x1111>0x0000 Bind Response SUCCESS [rebuilt]",
  ],
  "ember's ZDP": [
    `zh:ember: ~~~> [ZDO ACTIVE_ENDPOINTS_REQUEST UNICAST to=${IEEE}:4369 messageTag=5 payload=051111]`,
    "0x0000>0x1111 Active Endpoints Request for 0x1111",
  ],
  "zboss's indication": [
    `zh:zboss:driv: <== Frame: {"version":0,"type":2,"commandId":774,"tsn":0,"payload":{"apsFC":0,"srcNwk":4369,"dstNwk":0,"grpNwk":0,"dstEndpoint":1,"srcEndpoint":1,"clusterID":1026,"profileID":260,"lqi":9,"data":${buffer([24, 1, 10, 0, 0, 41, 89, 8])}}}`,
    REPORT,
  ],
  "a device that leaves": ["z2m: Device 'Hall' left the network", "Hall>0x0000 Leave announcement [rebuilt]"],
  "zigpy's hex": ["[zigpy.zcl] [0x1111:1:0x0402] Received ZCL frame: '18 31 0a 00 00 29 59 08'", REPORT],
  "bellows by name": [
    `[bellows.ezsp.protocol] Sending command  sendUnicast: () {'type': <EmberOutgoingMessageType.OUTGOING_DIRECT: 0>, 'indexOrDestination': 0x1111, 'apsFrame': ${BELLOWS_APS}, 'messageTag': 3, 'messageContents': b'\\x01\\x05\\x01'}`,
    "0x0000>0x1111 On",
  ],
  "zigpy-deconz by name": [
    `[zigpy_deconz.api] Received command CommandId.aps_data_indication{'status': <Status.SUCCESS: 0>, 'dst_addr': DeconzAddress(address_mode=<AddressMode.NWK: 2>, address=0x0000), 'dst_ep': 1, 'src_addr': DeconzAddress(address_mode=<AddressMode.NWK: 2>, address=0x1111), 'src_ep': 1, 'profile_id': 260, 'cluster_id': 1026, 'asdu': ${REPORT_BYTES}, 'lqi': 255, 'rssi': -60}`,
    REPORT,
  ],
  "ZiGate's report, in two of zigpy's lines": [
    "[zigpy_zigate.uart] Frame received: 8102000fb6311111010402000000290002085976\n[zigpy_zigate.api] data received 0x8102 b'3111110104020000002900020859' LQI:118",
    `${REPORT} [rebuilt]`,
  ],
  "ZiGate's 48 bits in 8 bytes": [
    "[zigpy_zigate.api] data received 0x8102 b'31111101070200000025000800000000000013b9' LQI:1",
    "0x1111>0x0000 Report CurrentSummationDelivered 5049 (divisor not heard) [rebuilt]",
  ],
  "deCONZ with its bytes": [
    "10:00:00:000 APS-DATA.request id: 9, addrmode: 0x02, addr: 0x1111, profile: 0x0104, cluster: 0x0006, ep: 0x01 -> 0x01 queue: 0 len: 3\n10:00:00:001 \tasdu (length: 3): 010501",
    "0x0000>0x1111 On",
  ],
  "Hubitat's read response": [
    "dev:3902026-03-04 07:06:11.487 pm debugParsing 'read attr - raw: 11110104020A0000295908, dni: 1111, endpoint: 01, cluster: 0402, size: 0A, attrId: 0000, encoding: 29, command: 01, value: 5908'",
    "0x1111>0x0000 Read Response MeasuredValue 21.37 °C [rebuilt]",
  ],
  "SmartThings' catch-all": [
    "catchall: 0104 0006 01 01 0140 00 1111 01 00 0000 02 00",
    "0x1111>0x0000 Toggle [rebuilt]",
  ],
  Tasmota: [
    '10:00:00.000 ZIG: {"ZbZCLReceived":{"groupid":0,"clusterid":"0x0402","srcaddr":"0x1111","srcendpoint":1,"dstendpoint":1,"fc":"0x18","manuf":"0x0000","transact":65,"cmdid":"0x0A","payload":"0000295908"}}',
    REPORT,
  ],
  "openHAB in decimal": [
    "RX APS: ZigBeeApsFrame [sourceAddress=4369/1, destinationAddress=0/1, profile=0104, cluster=1026, addressMode=null, radius=0, apsCounter=4, payload=18 31 0A 00 00 29 59 08]",
    REPORT,
  ],
  "Silicon Labs' console": [
    "T00000000:RX len 3, ep 01, clus 0x0006 (On/off) FC 01 seq 36 cmd 00 payload[]",
    "unknown sender>0x0000 Off",
  ],
};

export const FAILURE_LINES: Record<string, Case> = {
  "no route": [
    failedPublish("Data request failed with error: 'No network route' (205)"),
    "0x0000>Lamp On [rebuilt] [no route]",
  ],
  "today's name for no MAC ack": [
    failedPublish("Data request failed with error: 'MAC_NO_ACK' (0xe9)"),
    "0x0000>Lamp On [rebuilt] [no MAC ack]",
  ],
  "a frame that expired": [
    failedPublish("Data request failed with error: 'MAC transaction expired' (240)"),
    "0x0000>Lamp On [rebuilt] [expired before the device polled]",
  ],
  "a busy channel": [
    failedPublish("Data request failed with error: 'MAC channel access failure' (225)"),
    "0x0000>Lamp On [rebuilt] [not sent: the channel was busy]",
  ],
  "a timeout": [
    failedPublish("Timeout - 4369 - 1 - 194 - 6 - 11 after 10000ms"),
    "0x0000>Lamp On [rebuilt] [timed out]",
  ],
  "a radio that does not answer": [
    failedPublish("SRSP - AF - dataRequest after 6000ms"),
    "0x0000>Lamp On [rebuilt] [not sent: the coordinator was down]",
  ],
  "an error that quotes another line": [
    failedPublish(
      `--> 'SREQ: AF - dataRequest - {"dstaddr":4369,"clusterid":6,"data":${buffer([1, 5, 1])}}' failed with status '(0x11: BUFFER_FULL)' (expected '(0x00: SUCCESS)')`,
    ),
    "0x0000>Lamp On [rebuilt] [not sent: the coordinator was busy]",
  ],
  "ember's delivery failure": [failedPublish("Delivery failed for '4369'."), "0x0000>Lamp On [rebuilt] [no APS ack]"],
  "a refusal": [
    failedPublish("Status 'UNSUPPORTED_ATTRIBUTE'", "Lamp", `Read ${IEEE}/1 genOnOff(["startUpOnOff"], ${OPTIONS})`),
    "0x0000>Lamp Read StartUpOnOff [rebuilt]",
    "Lamp>0x0000 Read Response StartUpOnOff: Unsupported attribute [rebuilt]",
  ],
  "one failure in three printings, and its republishing": [
    [
      `zh:controller:endpoint: Error: ${TURN_ON} failed (Delivery failed for '4369'.)`,
      failedPublish("Delivery failed for '4369'."),
      `z2m: Error: ${TURN_ON} failed (Delivery failed for '4369'.)`,
      `z2m:mqtt: MQTT publish: topic 'zigbee2mqtt/bridge/log', payload '${JSON.stringify(failedPublish("x"))}'`,
    ].join("\n"),
    "0x0000>Lamp On [rebuilt] [no APS ack]",
  ],
  "an interview": [
    `zh:zstack: sendZclFrameToEndpointInternal ${IEEE}:4369/1 (0,0,1)\nzh:controller: Interview failed for '${IEEE} with error 'Error: Interview failed because can not get node descriptor ('${IEEE}')'`,
    "0x0000>0x1111 Node Descriptor Request [rebuilt] [timed out]",
  ],
  "a ping with no detail": [
    "zigbee2mqtt:error Failed to ping 'Plug'",
    "0x0000>Plug Read ZCLVersion [rebuilt] [failed]",
  ],
  "zigbee-shepherd's": [
    `Zigbee publish to device 'Lamp', genOnOff - on - {} - {"manufSpec":0} - null failed with error Error: AF data request fails, status code: 183. APS no ack.`,
    "0x0000>Lamp On [rebuilt] [no APS ack]",
  ],
  "every layer's line about one failure": [
    [
      `zh:controller:endpoint: ${TURN_ON}`,
      `zh:zstack: sendZclFrameToEndpointInternal ${IEEE}:4369/1 (0,0,1)`,
      zStackOut(6, [1, 5, 1], 9),
      zStackConfirm(205, 9),
      failedPublish("Data request failed with error: 'No network route' (205)"),
    ].join("\n"),
    "0x0000>Lamp On [no route]",
  ],
  "ember's confirmation": [
    `zh:ember: ~~~> [ZCL to=${IEEE}:4369 apsFrame=${EMBER_APS} header={"frameControl":{"frameType":1,"direction":0},"transactionSequenceNumber":4,"commandIdentifier":1}]\nzh:ember:ezsp: ezspMessageSentHandler: status=ZIGBEE_DELIVERY_FAILED type=DIRECT indexOrDestination=4369 apsFrame=${EMBER_APS} messageTag=1`,
    "0x0000>0x1111 On [no APS ack]",
  ],
  "ember's route error": [
    'zh:ember:ezsp: Received network/route error ROUTE_ERROR_SOURCE_ROUTE_FAILURE for "4369".',
    "0x0000>0x0000 Network Status Source route failure for 0x1111 [rebuilt]",
  ],
  "ZHA's warning": [
    "WARNING (MainThread) [zha.zigbee.cluster_handlers] [0x1111:1:0x0006]: async_initialize: all attempts have failed: [DeliveryError('Failed to deliver message: <EmberStatus.DELIVERY_FAILED: 102>')]",
    "0x0000>0x1111 Read Attributes [rebuilt] [no APS ack]",
  ],
  "zigpy-znp's confirmation": [
    String.raw`Sending request: AF.DataRequestExt.Req(DstAddrModeAddress=AddrModeAddress(mode=<AddrMode.NWK: 2>, address=0x1111), DstEndpoint=1, SrcEndpoint=1, ClusterId=6, TSN=25, Data=b'\x01\x19\x01')` +
      "\nReceived command: AF.DataConfirm.Callback(Status=<Status.NWK_NO_ROUTE: 205>, Endpoint=1, TSN=25)",
    "0x0000>0x1111 On [no route]",
  ],
  "bellows' confirmation of what the log does not show": [
    `Application frame received messageSentHandler: [<EmberOutgoingMessageType.OUTGOING_DIRECT: 0>, 4369, ${BELLOWS_APS}, 152, <EmberStatus.DELIVERY_FAILED: 102>, b'']`,
    "0x0000>0x1111 A message of cluster 0x0006 that the log leaves out [no APS ack]",
  ],
  "bellows' route error": [
    "Received incomingRouteErrorHandler frame with [<EmberStatus.MANY_TO_ONE_ROUTE_FAILURE: 170>, 0x1111]",
    "0x0000>0x0000 Network Status Many-to-one route failure for 0x1111 [rebuilt]",
  ],
  "zigpy-deconz's confirmation": [
    String.raw`Command Command.aps_data_request (18, 9, <DeconzSendDataFlags.NONE: 0>, <DeconzAddressEndpoint address_mode=2 address=0x1111 endpoint=1>, 260, 6, 1, b'\x01\x08\x01', 2, 0)` +
      "\nRequest id: 0x09 'aps_data_confirm' for <DeconzAddressEndpoint address_mode=ADDRESS_MODE.NWK address=0x1111 endpoint=1>, status: 0xe9",
    "0x0000>0x1111 On [no MAC ack]",
  ],
  "ZiGate's": [
    "Send: 0x0092 b'021111010101'\ndata received 0x8702 b'e9010102111105' LQI:0",
    "0x0000>0x1111 On [rebuilt] [no MAC ack]",
  ],
  "deCONZ's, with no bytes": [
    "10:00:00:000 APS-DATA.request id: 9, addrmode: 0x02, addr: 0x1111, profile: 0x0104, cluster: 0x0006, ep: 0x01 -> 0x01 queue: 0 len: 3\n10:00:07:000 APS-DATA.confirm id: 9, status: 0xD0",
    "0x0000>0x1111 A message of cluster 0x0006 that the log leaves out [no route]",
  ],
};
