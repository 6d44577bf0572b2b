// Ties each reply to its request, and each repeat to what it repeats. Between a hub and a lamp, on one cluster:
//
//   1  hub → lamp  seq 9   Read Attributes            a request, due a response
//   2  hub → lamp  seq 10  Read Attributes, the same  a repeat of 1, which is still owed its response
//   3  lamp → hub  seq 10  Read Attributes Response   answers 2: the same ends, cluster and number, and a command that suits
//   4  hub → lamp  seq 10  Default Response           answers 3, and belongs to the transaction of 2

import { lacksPayload } from "../../captures/frame.ts";
import { ClusterId, COORDINATOR, General, OtaCommand, ZclStatus, Zdp } from "../../dissectors/ids.ts";
import { recordsOf } from "../../dissectors/layout/item.ts";
import { ABSENT, type Packet } from "../../dissectors/packet.ts";
import { wordAt } from "../../dissectors/words.ts";
import { type Folding, routeKey } from "../messages/folding.ts";
import { type Messages, Trait } from "../messages/messages.ts";
import { mix, mixBytes, Recent } from "../messages/recent.ts";
import type { Capture } from "../store/capture.ts";
import { Due, Exchanges, Result } from "./exchanges.ts";
import { judgeResponse, namesAttributes, ofStatus } from "./results.ts";
import { type Subject, Subjects } from "./subjects.ts";

/** How long a reply is waited for after the last copy of its request, and at most after the first. */
const REPLY_WINDOW_S = 30;
export const REPLY_TIMEOUT_S = 60;
/** How soon the same command must follow to count as a repeat. */
const REPEAT_WINDOW_S = 10;
/** Some devices give every message the same sequence number; this many of those are looked through. */
const LONGEST_SEARCH_MESSAGES = 8;
/** Stands for the destination of a multicast, which anyone may answer. */
const ANYONE = -1;
const ANY_NUMBER = -1;

/** In both, a byte and the image's manufacturer, type and version come before the offset. */
const OTA_OFFSET_AT = 9;

/** An Image Block Request, or a response that carries a block. */
function namesOffset({ aps, zcl, reassembled, bytes, bodyStart, bodyEnd }: Packet): boolean {
  if (aps.cluster !== ClusterId.ota || !zcl.clusterSpecific || bodyEnd - bodyStart < OTA_OFFSET_AT + 4) return false;
  if (zcl.command === OtaCommand.blockRequest) return true;
  return zcl.command === OtaCommand.block && (reassembled ?? bytes)[bodyStart] === ZclStatus.success;
}

export class Matching {
  readonly exchanges = new Exchanges();
  readonly subjects: Subjects;
  readonly #capture: Capture;
  readonly #folding: Folding;
  readonly #messages: Messages;
  readonly #byNumber = new Recent();
  readonly #byContent = new Recent();

  constructor(capture: Capture, folding: Folding) {
    this.subjects = new Subjects(capture.definitions);
    this.#capture = capture;
    this.#folding = folding;
    this.#messages = folding.messages;
  }

  subjectOf(message: number): Subject {
    return this.subjects.all[this.exchanges.subject[message]];
  }

  /** Takes in the frame in which a message can first be read. Returns false when it lacks a whole header. */
  hear(packet: Packet, message: number): boolean {
    const { exchanges } = this;
    const sequence = packet.protocol === "zdp" ? packet.zdp.sequence : packet.zcl.sequence;
    if (sequence === ABSENT || (packet.protocol === "zcl" && packet.zcl.command === ABSENT)) return false;
    while (exchanges.count < message) exchanges.add();
    const subject = this.subjects.of(packet);
    exchanges.subject[message] = subject.id;
    this.#readHeader(packet, message, subject);

    const request = this.#findRequest(packet, message, subject, sequence);
    if (request !== 0) this.#attachReply(packet, message, subject, request);
    else if (!subject.isResponse || this.#isCommandInItsOwnRight(message, subject))
      this.#open(packet, message, subject, sequence);
    // A refusal counts even when its request was not heard.
    else if (subject.general !== General.defaultResponse) this.#judge(packet, message, subject, 0);

    const isMulticast = this.#messages.is(message, Trait.multicast);
    const to = isMulticast ? ANYONE : this.#messages.destination[message];
    const key = this.#key(message, this.#messages.source[message], to, sequence);
    exchanges.sameNumber[message] = this.#byNumber.swap(key, message);
    return true;
  }

  #readHeader(packet: Packet, message: number, subject: Subject): void {
    const { zcl, bodyStart, bodyEnd } = packet;
    const messages = this.#messages;
    if (subject.protocol === "zdp") {
      messages.traits[message] |= Trait.zdp;
      return;
    }
    messages.command[message] = zcl.command;
    messages.traits[message] |=
      Trait.zcl |
      (zcl.clusterSpecific ? Trait.clusterSpecific : 0) |
      (zcl.toClient ? Trait.toClient : 0) |
      (zcl.disableDefaultResponse ? Trait.noDefaultResponse : 0);
    const bytes = packet.reassembled ?? packet.bytes;
    if (namesOffset(packet)) this.exchanges.offset[message] = wordAt(bytes, bodyStart + OTA_OFFSET_AT, bodyEnd) + 1;
    if (subject.general !== General.defaultResponse) return;
    const isWhole = bodyEnd - bodyStart >= 2;
    const { result, status } = ofStatus(isWhole ? bytes[bodyStart + 1] : 0);
    this.exchanges.namedCommand[message] = bytes[bodyStart];
    this.exchanges.result[message] = isWhole ? result : Result.none;
    this.exchanges.status[message] = status;
  }

  #key(message: number, from: number, to: number, sequence: number): number {
    const cluster = this.#messages.cluster[message];
    const topic = this.#messages.is(message, Trait.zdp) ? ~(cluster & ~Zdp.response) : cluster;
    return mix(routeKey(from, to, topic), sequence + 2);
  }

  #findRequest(packet: Packet, reply: number, subject: Subject, sequence: number): number {
    const messages = this.#messages;
    if (!subject.isResponse && !messages.is(reply, Trait.clusterSpecific)) return 0;
    if (messages.is(reply, Trait.multicast)) return 0;
    const from = messages.source[reply];
    const to = messages.destination[reply];
    const direct = this.#search(packet, reply, this.#key(reply, to, from, sequence));
    if (direct !== 0 && this.exchanges.answer[direct] === 0) return direct;
    const gathering = this.#search(packet, reply, this.#key(reply, to, ANYONE, sequence));
    if (gathering > direct) return gathering;
    if (!this.#mayHaveItsOwnNumber(packet, reply, subject)) return direct;
    const latest = this.#byNumber.get(this.#key(reply, to, from, ANY_NUMBER));
    const isWaiting = latest > direct && this.exchanges.answer[latest] === 0;
    return isWaiting && this.#awaitsReply(latest, packet.time, REPEAT_WINDOW_S) && this.#suits(packet, reply, latest)
      ? latest
      : direct;
  }

  /** Hubs (Hue, Control4, Tuya) number their responses as they do their commands, and devices take them all the same. */
  #mayHaveItsOwnNumber({ nwk, aps }: Packet, response: number, subject: Subject): boolean {
    if (!subject.isResponse || subject.protocol === "zdp" || subject.general === General.defaultResponse) return false;
    return (
      nwk.source === COORDINATOR || aps.cluster === ClusterId.ota || this.#isCommandInItsOwnRight(response, subject)
    );
  }

  /** Hubs send such responses as Zone Enroll Response unasked too. */
  #isCommandInItsOwnRight(message: number, subject: Subject): boolean {
    const messages = this.#messages;
    return subject.isResponse && messages.is(message, Trait.clusterSpecific) && !messages.is(message, Trait.toClient);
  }

  /** The latest request under this key that the reply suits, preferring the right endpoints, then one unanswered. */
  #search(packet: Packet, reply: number, key: number): number {
    const { exchanges } = this;
    const messages = this.#messages;
    let best = 0;
    let bestRank = -1;
    let request = this.#byNumber.get(key);
    for (
      let step = 0;
      step < LONGEST_SEARCH_MESSAGES && request !== 0;
      step++, request = exchanges.sameNumber[request]
    ) {
      if (!this.#awaitsReply(request, packet.time, best === 0 ? REPLY_WINDOW_S : REPEAT_WINDOW_S)) break;
      if (!this.#suits(packet, reply, request)) continue;
      const isSameEndpoint = messages.destinationEndpoint[request] === messages.sourceEndpoint[reply];
      const rank = (isSameEndpoint ? 2 : 0) + (exchanges.answer[request] === 0 ? 1 : 0);
      if (rank <= bestRank) continue;
      best = request;
      bestRank = rank;
    }
    return best;
  }

  #awaitsReply(request: number, time: number, window: number): boolean {
    const since = (frame: number): number => Math.abs(time - this.#capture.timeOf(frame));
    return !(
      since(this.#messages.lastCopy[request]) > window || since(this.#messages.firstFrame[request]) > REPLY_TIMEOUT_S
    );
  }

  #suits(packet: Packet, reply: number, request: number): boolean {
    const messages = this.#messages;
    const asked = this.subjectOf(request);
    const answered = this.subjectOf(reply);
    if (answered.general === General.defaultResponse)
      return lacksPayload(packet.frame) || this.exchanges.namedCommand[reply] === messages.command[request];
    const differs = (trait: number): boolean => messages.is(request, trait) !== messages.is(reply, trait);
    if (!this.exchanges.isRequest[request] || differs(Trait.clusterSpecific)) return false;
    const wanted = this.exchanges.offset[request];
    const given = this.exchanges.offset[reply];
    if (wanted !== 0 && given !== 0 && wanted !== given) return false;
    if (asked.responses.includes(answered.command.id)) return true;
    return asked.isPrivate && answered.isPrivate && asked.responses.length === 0 && differs(Trait.toClient);
  }

  #attachReply(packet: Packet, reply: number, subject: Subject, request: number): void {
    const { exchanges } = this;
    const isDefault = subject.general === General.defaultResponse;
    if (!isDefault) this.#judge(packet, reply, subject, request);
    // A response that nobody was heard to ask for, and that is itself answered, was sent on its own.
    if (exchanges.answers[request] === 0 && this.subjectOf(request).general !== General.defaultResponse)
      exchanges.isRequest[request] = 1;
    exchanges.answers[reply] = request;
    exchanges.earlierReply[reply] = exchanges.latestReply[request];
    exchanges.latestReply[request] = reply;
    const answer = exchanges.answer[request];
    const replacesDefault = answer !== 0 && !isDefault && this.subjectOf(answer).general === General.defaultResponse;
    if (answer === 0 || replacesDefault) exchanges.answer[request] = reply;
  }

  #judge(packet: Packet, response: number, subject: Subject, request: number): void {
    const { exchanges } = this;
    const asked = request === 0 ? subject : this.subjectOf(request);
    const { result, status } = judgeResponse(packet, subject, asked, exchanges.records[request]);
    exchanges.result[response] = result;
    exchanges.status[response] = status;
  }

  #open(packet: Packet, message: number, subject: Subject, sequence: number): void {
    const { exchanges } = this;
    const messages = this.#messages;
    exchanges.isRequest[message] = 1;
    exchanges.due[message] = this.#dueTo(packet, message, subject);
    if (namesAttributes(subject) && subject.general !== General.readAttributes)
      exchanges.records[message] = Math.min(recordsOf(packet.body(), "attributes").length, 255);
    if (exchanges.due[message] === Due.response) {
      const key = this.#key(message, messages.source[message], messages.destination[message], ANY_NUMBER);
      this.#byNumber.swap(key, message);
    }
    if (!lacksPayload(packet.frame)) this.#findRepeat(packet, message, subject, sequence);
  }

  #dueTo(packet: Packet, message: number, subject: Subject): number {
    const messages = this.#messages;
    if (messages.is(message, Trait.multicast | Trait.allEndpoints) || subject.isResponse) return Due.welcome;
    if (subject.responses.length > 0)
      return subject.definition?.definition.responseOptional ? Due.welcome : Due.response;
    if (subject.protocol === "zdp" || subject.general === General.writeAttributesNoResponse) return Due.nothing;
    // A frame that breaks the rules of the header may not be ZCL at all.
    const isOdd = subject.definition === undefined && packet.problems.length > 0;
    return messages.is(message, Trait.noDefaultResponse) || isOdd ? Due.nothing : Due.defaultResponse;
  }

  /**
   * A repeat says the same under the same sequence number, or under a new one while the first is still owed its reply.
   * Some remotes send each press both to a group and to a device.
   */
  #findRepeat(packet: Packet, message: number, subject: Subject, sequence: number): void {
    const { exchanges } = this;
    const messages = this.#messages;
    const bytes = packet.reassembled ?? packet.bytes;
    const endpoint = messages.sourceEndpoint[message];
    const content = mixBytes(
      routeKey(messages.source[message], endpoint, subject.id),
      bytes,
      packet.bodyStart,
      packet.bodyEnd,
    );
    const isMulticast = messages.is(message, Trait.multicast);
    const to = isMulticast ? ~messages.destination[message] : messages.destination[message];
    const addressed = mix(mix(content, to), messages.destinationEndpoint[message]);
    const isRecent = (earlier: number): boolean =>
      earlier !== 0 && this.#folding.isCurrent(earlier, packet.time, REPEAT_WINDOW_S);

    const exact = this.#byContent.swap(mix(addressed, sequence + 1), message);
    const alike = this.#byContent.swap(addressed, message);
    const elsewhere = this.#byContent.swap(mix(content, ~sequence), message);
    if (isRecent(exact)) {
      messages.traits[message] |= Trait.exactRepeat;
      this.#folding.markRepeat(message, exact);
    } else if (isRecent(elsewhere) && messages.is(elsewhere, Trait.multicast) !== isMulticast) {
      this.#folding.markRepeat(message, elsewhere);
    } else if (isRecent(alike) && exchanges.answer[alike] === 0 && isOwed(exchanges.due[alike])) {
      this.#folding.markRepeat(message, alike);
    }
  }
}

export const isOwed = (due: number): boolean => due === Due.response || due === Due.defaultResponse;
