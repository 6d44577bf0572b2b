import { Table } from "../store/table.ts";

/** What a message is owed. A `welcome` reply is paired if it comes, and not missed if it does not. */
export const Due = { nothing: 0, defaultResponse: 1, response: 2, welcome: 3 } as const;

/** What a reply says of its request. */
export const Result = { none: 0, success: 1, partial: 2, failure: 3 } as const;

/** Each message's part in a transaction. Its rows are numbered as the messages are. */
export class Exchanges extends Table {
  subject = new Uint32Array(0);
  /** Whether it begins a transaction, and what it is then due. */
  isRequest = new Uint8Array(0);
  due = new Uint8Array(0);
  /** How many attributes a request names. */
  records = new Uint8Array(0);
  /** The message before it with the same ends, cluster and sequence number. */
  sameNumber = new Uint32Array(0);
  /** Of an OTA block or a request for one: its file offset, plus 1. */
  offset = new Uint32Array(0);
  /** The reply that decides its outcome, and the latest of all its replies. */
  answer = new Uint32Array(0);
  latestReply = new Uint32Array(0);

  /** Of a reply: what it answers, and the reply to the same message before it. */
  answers = new Uint32Array(0);
  earlierReply = new Uint32Array(0);
  result = new Uint8Array(0);
  /** The first status in it that is no success. */
  status = new Uint8Array(0);
  /** Of a Default Response: the id of the command that it names. */
  namedCommand = new Uint8Array(0);

  /** In the order in which they came. */
  repliesTo(message: number): number[] {
    const replies: number[] = [];
    for (let reply = this.latestReply[message]; reply !== 0; reply = this.earlierReply[reply]) replies.push(reply);
    return replies.reverse();
  }
}
