/** A select holds this many options, so a server's own languages always fit in one. */
export const MAX_SERVER_LANGUAGES = 25;
/** Where everyone may add languages, one member cannot take all the places. Hosts are not held to this. */
export const MAX_MEMBER_LANGUAGES = 5;
/** This holds seven interpreters of the greatest size, or thousands of versions of an ordinary one. */
export const MAX_SERVER_VERSION_BYTES: number = 32 * 2 ** 20;
/** Old versions can be kept in use, so a member could otherwise fill the server. This holds the largest with its update. */
export const MAX_MEMBER_VERSION_BYTES: number = 12 * 2 ** 20;

/** A select's option shows this much of a description. */
export const MAX_DESCRIPTION_LENGTH = 100;
export const MAX_LINK_LENGTH = 200;
/** A hello world takes a few KiB in the wordiest languages. An example's input has the same limit. */
export const MAX_EXAMPLE_BYTES: number = 16 * 2 ** 10;
