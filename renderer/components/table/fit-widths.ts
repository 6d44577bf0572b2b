// How every table, of elements or in a drawing, shares its room among its columns.

/** In pixels. */
export interface WidthNeed {
  /** To show all of it. */
  wanted: number;
  /** What it may be cut to when room is short. Without this it is never cut: a number, a status. */
  least?: number;
  /** Left out when the others would be cut too short; the highest rank goes first. */
  spare?: number;
  /** It has only a heading, and goes before anything is cut. */
  isEmpty?: boolean;
  /** Takes the room that is left over. */
  grow?: boolean;
}

/** Text from the air may be of any length. */
const WIDEST_PIXELS = 520;
/** Spare columns go before a text is cut to less than this. */
const READABLE_PIXELS = 180;
/** With room to spare, columns stand this much further apart at most. */
const MOST_SLACK_PIXELS = 28;

const whole = ({ wanted }: WidthNeed): number => Math.ceil(Math.min(wanted, WIDEST_PIXELS));
const cutTo = (need: WidthNeed, limit: number): number =>
  Math.min(whole(need), Math.max(need.least ?? Number.POSITIVE_INFINITY, limit));

/** The width of each column, or 0 for one that is left out. The widest are cut first, and only as far as must be. */
export function fitWidths(needs: WidthNeed[], room: number): number[] {
  let kept = needs;
  const total = (limit: number): number => kept.reduce((sum, need) => sum + cutTo(need, limit), 0);
  if (total(WIDEST_PIXELS) > room) kept = kept.filter(({ isEmpty }) => !isEmpty);
  const spares = kept.filter(({ spare }) => spare !== undefined).sort((a, b) => (a.spare ?? 0) - (b.spare ?? 0));
  while (spares.length > 0 && total(READABLE_PIXELS) > room) {
    const dropped = spares.pop();
    kept = kept.filter((need) => need !== dropped);
  }

  let limit = WIDEST_PIXELS;
  // A table that scrolls sideways however it is cut may as well be whole.
  if (total(0) <= room) while (total(limit) > room) limit--;

  const over = Math.max(0, room - total(limit));
  const slack = Math.min(MOST_SLACK_PIXELS, Math.floor(over / kept.length));
  const growth = Math.floor((over - slack * kept.length) / kept.filter(({ grow }) => grow).length);
  return needs.map((need) => (kept.includes(need) ? cutTo(need, limit) + slack + (need.grow ? growth : 0) : 0));
}
