import { onTestFinished } from "vitest";
import { lampCapture } from "./lamp-capture.ts";
import { PseudoPort } from "./pseudo-port.ts";
import { NxpStick } from "./simulated-sticks.ts";

/** The port of a simulated NXP stick that hears the lamp's capture over and over, until the test ends. */
export async function lampOnAStick(): Promise<string> {
  const { frames } = lampCapture(2);
  const port = new PseudoPort();
  const stick = await port.plug(new NxpStick());
  let next = 0;
  const air = setInterval(() => {
    const { buffer, start, end } = frames[next++ % frames.length];
    stick.hear(buffer.subarray(start, end + 2));
  }, 10);
  onTestFinished(() => {
    clearInterval(air);
    return port.remove();
  });
  return port.path;
}
