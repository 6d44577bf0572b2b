/** Offered every file that is dropped or opened. True if it is a dissector, and so is not to be opened as a capture. */
export async function takeDissectorFile(_path: string): Promise<boolean> {
  return false;
}
