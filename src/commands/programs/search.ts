import { type ChatFile, isMedia, isPicture } from "../../discord/attachments.js";
import type { Code } from "../../discord/markup/passage.js";
import type { Language } from "../../interpreters/machine.js";
import type { Vocabulary } from "../../languages/vocabulary.js";
import type { Notes } from "../../runs/notes.js";
import { type Problem, problem } from "../../text/problem.js";
import { chooseFromWords, type LanguageChoice, namedFirst, type Words } from "./choose-language.js";
import { type Body, bodyOf, inputIn, wordOnFence } from "./read-code.js";
import type { Parts } from "./read-parts.js";
import { languageOfUpload, takesPictures } from "./vocabulary.js";

/** Says why a request cannot run, and holds the parts that could be read, so that a form can be filled with them. */
export interface IncompleteProgram extends Problem {
  readonly lacks?: "language" | "code";
  /** The languages that the words around the code may mean. The person is asked which. */
  readonly candidates?: readonly Language[];
  readonly language?: Language | undefined;
  readonly source?: string | undefined;
  readonly input?: string | undefined;
  readonly isSpoiler?: boolean;
}

/** Says where a program and its input are, before any file is downloaded. */
export interface FoundProgram {
  readonly kind: "found";
  readonly language: Language;
  readonly source: string | ChatFile;
  readonly input: string | ChatFile | undefined;
  readonly isSpoiler?: boolean;
  readonly notes?: Notes;
  /** The size of a picture's codels, as the person wrote it. */
  readonly codelSize?: string | undefined;
}

export type SearchResult = FoundProgram | IncompleteProgram;

/** A command's own message, and the message that it replies to. */
export interface Messages {
  readonly own: Parts;
  readonly quoted: Parts | undefined;
}

/** A program whose input may still be replaced by the input of a reply. */
interface Candidate {
  readonly choice: LanguageChoice;
  readonly source: Code | ChatFile;
  readonly input: (language: Language | undefined) => Body | ChatFile | undefined;
}

const UNCLOSED = "The code block is not closed: end it with three backticks.";
const NO_CODE =
  "There is no code block: put the program between two sets of three backticks, attach a file, or reply to a message that has code.";
const NO_QUOTED_CODE = "That message has no code block or file.";

/** One search for the program of a command, which knows only the languages of its vocabulary. */
export class Search {
  private readonly own: Parts;
  private readonly quoted: Parts | undefined;

  /** No word, tag or extension overrules a language that is `picked`. */
  constructor(
    { own, quoted }: Messages,
    private readonly vocabulary: Vocabulary,
    private readonly picked?: Language,
  ) {
    this.own = own;
    this.quoted = quoted;
  }

  /**
   * The order of preference is: a file with a language's extension, typed code, the quoted message's program, any
   * other file, code without backticks, and a picture.
   */
  run(): SearchResult {
    const { own, quoted } = this;
    if (own.isUnclosed) return this.unclosed(own);
    const typed = this.inCodeOrFile(own, own);
    if (typed !== undefined) return resultOf(typed, quoted?.code === undefined ? {} : { ran: "own" });

    const words = quoted === undefined ? own : this.wordsAbout(quoted);
    if (quoted?.isUnclosed) return this.unclosed(words);
    const theirs =
      quoted &&
      (this.inCodeOrFile(quoted, words) ?? this.inAnyFile(quoted, words) ?? this.inBareCode(quoted, words));
    // A person who wrote more than a language's name may have meant that as the code.
    const isInDoubt =
      own.bareCode !== undefined && own.firstLineWords.length > 1 && !takesPictures(this.named(own));
    if (theirs) return resultOf(this.withOwnInput(theirs), isInDoubt ? { ran: "quoted" } : {});

    const last =
      this.inAnyFile(own, own) ??
      this.inBareCode(own, own) ??
      this.inPicture(own, own) ??
      (quoted && this.inPicture(quoted, words));
    if (last) return resultOf(last, {});
    return { ...problem(quoted ? NO_QUOTED_CODE : NO_CODE), lacks: "code", language: this.named(own) };
  }

  /** Beside typed code that names its language, a file is the program only if the file is in that language too. */
  private inCodeOrFile(message: Parts, words: Words): Candidate | undefined {
    const picture = takesPictures(this.named(words)) ? message.files.find(isPicture) : undefined;
    if (picture !== undefined) return this.inFile(picture, message, words);
    const typed = this.inCode(message.code, message, words);
    const wanted = typed?.choice.kind === "language" ? typed.choice.language : undefined;
    const file = textFilesOf(message).find((each) => {
      const language = this.vocabulary.ofFile(each);
      return language !== undefined && language === (wanted ?? language);
    });
    return file === undefined ? typed : this.inFile(file, message, words);
  }

  /** A message that was not written as a command may go on chatting, so only a second block is its input. */
  private inCode(code: Code | undefined, message: Parts, words: Words): Candidate | undefined {
    if (code === undefined) return undefined;
    const hasInput = message.isCommand || code.after.first("block") !== undefined;
    return {
      choice: this.choose(words, this.vocabulary.named(wordOnFence(code))),
      source: code,
      input: (language) => (hasInput ? inputIn(code.after, language) : undefined) ?? textFilesOf(message)[0],
    };
  }

  /** Every word after the first is a part of this code, and so names no language. */
  private inBareCode(message: Parts, { firstWords }: Words): Candidate | undefined {
    return this.inCode(message.bareCode, message, { firstWords, wordGroups: [] });
  }

  private inAnyFile(message: Parts, words: Words): Candidate | undefined {
    const [file] = textFilesOf(message);
    return file && this.inFile(file, message, words);
  }

  private inFile(
    file: ChatFile,
    message: Parts,
    words: Words,
    fromFile = this.vocabulary.ofFile(file),
  ): Candidate {
    const { code } = message;
    return {
      choice: this.choose(words, fromFile),
      source: file,
      input: (language) =>
        code?.kind === "block"
          ? bodyOf(code, language)
          : textFilesOf(message).find((other) => other !== file),
    };
  }

  /** A picture with the name of any other language beside it is a screenshot. */
  private inPicture(message: Parts, words: Words): Candidate | undefined {
    const picture = message.files.find(isPicture);
    const language = picture && this.vocabulary.named(languageOfUpload(picture)?.id ?? "");
    if (picture === undefined || language === undefined) return undefined;
    const choice = this.choose(words, undefined);
    if (choice.kind === "language" && choice.language !== language) return undefined;
    const found = this.inFile(picture, message, words, language);
    return message === this.own ? found : this.withOwnInput(found);
  }

  /** The lines after the first of a reply are input. In a message of the bot's, what follows the program is output. */
  private withOwnInput(theirs: Candidate): Candidate {
    const { own, quoted } = this;
    return {
      ...theirs,
      input: (language) =>
        inputIn(own.laterLines, language) ??
        (quoted?.isOurs ? undefined : theirs.input(language)) ??
        textFilesOf(own)[0],
    };
  }

  /** The first line of a reply is about the quoted program too. Chatter says less than a file's extension does. */
  private wordsAbout(quoted: Parts): Words {
    const { firstLineWords } = this.own;
    const namesItself = !quoted.isCommand && textFilesOf(quoted).some(this.vocabulary.ofFile);
    return {
      firstWords: [...firstLineWords.slice(0, 1), ...quoted.firstWords],
      wordGroups: [firstLineWords, ...(namesItself ? [] : quoted.wordGroups)],
      laterChatter: namesItself ? [] : quoted.laterChatter,
    };
  }

  private unclosed(words: Words): IncompleteProgram {
    return { ...problem(UNCLOSED), language: this.named(words) };
  }

  private named(words: Words): Language | undefined {
    return this.picked ?? namedFirst(words, this.vocabulary);
  }

  private choose(words: Words, fromCode: Language | undefined): LanguageChoice {
    const { picked, vocabulary } = this;
    return picked ? { kind: "language", language: picked } : chooseFromWords(words, fromCode, vocabulary);
  }
}

function resultOf(candidate: Candidate, notes: Notes): SearchResult {
  const { choice } = candidate;
  const language = choice.kind === "language" ? choice.language : undefined;
  const source = "text" in candidate.source ? bodyOf(candidate.source, language) : candidate.source;
  const input = candidate.input(language);
  const [typed, typedInput] = [source, input].map((part) => (part && "text" in part ? part : undefined));
  const isSpoiler = typed?.isSpoiler === true || typedInput?.isSpoiler === true;
  if (choice.kind === "problem")
    return { ...choice, source: typed?.text, input: typedInput?.text, isSpoiler };
  return {
    kind: "found",
    language: choice.language,
    source: "text" in source ? source.text : source,
    input: input && "text" in input ? input.text : input,
    isSpoiler,
    notes: { ...notes, hiddenLine: typed?.hiddenLine, hiddenInputLine: typedInput?.hiddenLine },
  };
}

function textFilesOf({ files }: Parts): ChatFile[] {
  return files.filter((file) => !isMedia(file) && !isPicture(file));
}
