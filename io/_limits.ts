/** The most that is read into memory unless the caller allows more. */
export const DEFAULT_MAX_BYTES = 536_870_912;

/** Lower for a data URI, whose text is a third longer and must fit in a string. */
export const DEFAULT_MAX_DATA_URI_BYTES = 134_217_728;
