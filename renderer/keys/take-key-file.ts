/** Offered every file that is dropped or opened. True if it is a key file, and so is not to be opened as a capture. */
export async function takeKeyFile(_path: string): Promise<boolean> {
  return false;
}
