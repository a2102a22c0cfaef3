/** A file, folder or link in an archive. */
export interface ZipEntry {
  /** The path in the archive, with forward slashes. A folder's ends with one. */
  name: string;
  /** The uncompressed size in bytes, as the archive declares it. */
  size: number;
  /** The time of the last change. Where the archive has no time zone, it is read as local time. */
  modified: Date;
  /** Whether the entry is a folder. */
  isDirectory: boolean;
}
