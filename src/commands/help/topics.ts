import type { APIButtonComponent, APISelectMenuOption } from "discord.js";
import { button } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import { type Markdown, markdown } from "../../discord/markdown.js";
import { commandMention } from "../about.js";
import type { ChatContext } from "../command.js";
import { describeSeconds } from "../runs/prompt.js";
import { SCHEME_RULES } from "../seasons/wording.js";

export interface Topic {
  /** Posted menus and buttons hold the name, so it must keep working. */
  readonly name: string;
  readonly title: string;
  readonly otherNames: readonly string[];
  readonly buttons?: readonly APIButtonComponent[];
  /** `slash` makes a command clickable. */
  points(slash: (path: string) => Markdown, context: ChatContext): Markdown[];
}

export const TOPICS: readonly Topic[] = [
  {
    name: "input",
    title: "Giving a program input",
    otherNames: ["inputs", "stdin", "undo", "prompt"],
    points: (_slash, { limits }) => [
      markdown`When a program reads, I post a prompt. **Reply** to it, and the program gets your lines. Only the person who started the run can answer, unless they press **Open to all**.`,
      ...(limits.followUpSeconds === 0
        ? []
        : [
            markdown`For ${describeSeconds(limits.followUpSeconds)} after a prompt, your next plain message counts too, unless the server has turned that off.`,
          ]),
      markdown`**Input** sends an empty line or exact bytes, with escapes such as \`\\n\` and \`\\x01\`. **End input** tells the program that no more will come.`,
      markdown`**Undo** takes back your last input, even if it ended the run.`,
      markdown`To give all the input at once, put it after the code block, in a second block, or in a file. The program then never asks.`,
      markdown`GolfScript and Brain-Flak take all their input before they start, so they run with none, and offer **Run with input**.`,
    ],
  },
  {
    name: "debugger",
    title: "Stepping through a program",
    otherNames: ["debug", "debugging", "animate", "animation"],
    points: (slash) => [
      markdown`Press **Debug** on an answer, or use ${slash("debug")} or \`./debug\` as you would \`run\`. After an error, it opens just before the step that failed.`,
      markdown`\`>\` marks the line that runs next, and \`^\` or \`▼\` the place in it. \`*\` marks what the last step changed, and \`[7]\` the current cell.`,
      markdown`**Step**, **Back** and the numbers move that far. **Next output** runs until the program prints, and **Go to** takes a step's number or a line.`,
      markdown`When the next step reads, press **Input** or reply. Going back keeps what you gave.`,
      markdown`Only you can move your debugger. **Debug** on someone else's run gives you a private copy.`,
      markdown`**Animate**, on the answer of a two-dimensional program, shows its path as a GIF.`,
    ],
  },
  {
    name: "together",
    title: "Saving, sharing and playing together",
    otherNames: ["play", "save", "saved", "share", "open"],
    points: (slash) => [
      markdown`**Run my own copy**, on anyone's answer, runs that program for you, with none of their input.`,
      markdown`**Save**, on your own answer, gives the program a name in this server. Anyone can then run it with ${slash("play")} or \`./play <name>\`. See ${slash("saved list")}, ${slash("saved source")} and ${slash("saved remove")}.`,
      markdown`**Open to all**, on your prompt, lets everyone in the channel answer. So do the \`open\` option and \`./play <name> open\`.`,
      markdown`In an open run only replies count, so you can chat. I take them in order, and show who said what.`,
      markdown`Whoever started it can stop it, end its input and undo. If it fails on your reply, you can press **Undo** too.`,
      markdown`**Share** posts a board, the standings, a profile or a solution in the channel.`,
    ],
  },
  {
    name: "challenges",
    title: "Playing challenges",
    otherNames: ["challenge", "golf", "submit", "try", "profile"],
    buttons: [button("Hosting one", "help:hosting")],
    points: (slash) => [
      markdown`Write a program that passes a challenge's tests, in the fewest bytes or steps. In a puzzle, passing is enough. ${slash("challenge list")} shows what is open.`,
      markdown`**Try** runs your program on the examples. **Submit** enters it, and adds the hidden tests. Only you see the verdict, and nobody sees your code until the challenge closes.`,
      markdown`Enter as often as you like, within the hourly limit: your best entry in each language counts. An entry after the deadline is judged, but not ranked.`,
      markdown`You can also send me \`./submit <id> <language>\` and a code block in a DM. The id is at the foot of the challenge.`,
      markdown`A better score earns more points, up to 1,000 on a board. See ${slash("challenge board")}, ${slash("challenge standings")}, ${slash("season show")} and ${slash("profile")}.`,
      markdown`After the deadline, ${slash("challenge solutions")} lets you read and run the others' programs.`,
    ],
  },
  {
    name: "hosting",
    title: "Hosting a challenge",
    otherNames: ["host", "hosts", "create", "template"],
    buttons: [button("Get the template", "challenge-template")],
    points: (slash) => [
      markdown`Anyone with Manage Server may host, and ${slash("challenge hosts")} lets a role do so too.`,
      markdown`${slash("challenge starter")} opens one of 26 ready-made challenges in this channel.`,
      markdown`${slash("challenge create")} opens a form. Write one case on each line, as \`input => output\`. You see a private preview before you publish.`,
      markdown`For generated tests, limits, exact output or a checker that accepts several answers, fill in the template and give it to ${slash("challenge create")} as the file.`,
      markdown`The option \`scoring: solved\` makes a puzzle, and \`forbidden\`, \`allowed\` and \`size\` restrict the source. A statement may use Markdown.`,
      markdown`Add a reference solution, and I check the tests against it before anything opens.`,
      markdown`${slash("challenge edit")} changes a challenge, and judges the entries again if its tests changed. ${slash("challenge close")} ends it early, and ${slash("challenge export")} gives you its file and entries.`,
    ],
  },
  {
    name: "seasons",
    title: "Seasons and points",
    otherNames: ["season", "points", "standings", "archive"],
    points: (slash) => [
      markdown`A season has standings of its own, from the challenges that open while it runs. See ${slash("season show")}, ${slash("season standings")} and ${slash("season archive")}.`,
      markdown`**In a season:** ${SCHEME_RULES.languages}`,
      markdown`**Over all time:** ${SCHEME_RULES.overall}`,
      markdown`Hosts: ${slash("host season-start")} starts a season. Give it \`weeks\`, and the next one begins by itself. ${slash("host season-end")} ends it.`,
      markdown`Hosts can choose either scheme for a season with ${slash("host season-edit")}, and for all time with ${slash("host points")}.`,
    ],
  },
  {
    name: "schedule",
    title: "Challenges that open by themselves",
    otherNames: ["draft", "drafts", "queue", "rhythm", "reminder", "notify", "ping", "pings"],
    points: (slash) => [
      markdown`Players: ${slash("season notify")} gives you the role that I ping at each opening, reminder and results, if the server has one.`,
      markdown`Hosts: ${slash("host draft")} makes a challenge that only hosts can see and try.`,
      markdown`${slash("host schedule")} puts a draft in the queue, or gives it a time. ${slash("host queue")} shows the drafts, and reorders or opens them.`,
      markdown`Give ${slash("host rhythm")} a time such as \`Mondays at 18:00, Europe/Helsinki\`, and the queue's next challenge opens by itself. When the queue is empty, a starter does.`,
      markdown`${slash("host announcements")} sets the role to ping, the reminder, a thread for each challenge, and where I tell hosts that the queue is low.`,
    ],
  },
  {
    name: "own-languages",
    title: "Your own language",
    otherNames: ["language", "own", "interpreter", "interpreters"],
    points: (slash) => [
      markdown`I can run your language from its interpreter: a Python or JavaScript file, a zip of several, a WASI module, or a table in YAML or JSON that maps your words to a built-in language.`,
      markdown`**To try it**, attach it to \`./run\`, with the program in a code block or a second file. It gets the program's path as its argument. No language is saved.`,
      markdown`${slash("language add")} gives it a name in this server. I run your example first, and you press **Save**. Hosts and managers may add one, unless the server has opened that to everyone.`,
      markdown`If it wants a flag or a fixed file name, use the options \`arguments\` and \`program-file\`. After \`./run\`, write \`arguments="--run {program}"\` or \`program-file=code.txt\`.`,
      markdown`${slash("language update")} makes a new version. Runs that have begun, entries and challenges keep theirs. A host moves a challenge with ${slash("host language")}.`,
      markdown`${slash("language source")} gives the files with which another server can add it.`,
      markdown`A table has its base's debugger. The other kinds have none, and their steps are their engine's units.`,
    ],
  },
  {
    name: "settings",
    title: "A server's settings",
    otherNames: ["setting", "config", "setup", "filter"],
    points: (slash) => [
      markdown`These need Manage Server. ${slash("settings show")} lists what is set now.`,
      markdown`${slash("settings allow-channel")} keeps me to the channels that you add, and ${slash("settings allow-all-channels")} undoes that.`,
      markdown`${slash("settings block")} stops one person from using me here.`,
      markdown`${slash("settings limits")} lowers the steps, time, memory and output of a run, and the runs a minute.`,
      markdown`${slash("settings words")} and ${slash("settings invites")} keep words and invite links in programs' output out of your channels.`,
      markdown`${slash("settings follow-ups")} says whether a plain message after a prompt counts as input.`,
      markdown`${slash("settings languages")} says who may add a language of their own, or turns those off.`,
      markdown`${slash("settings erase")} deletes all that I have stored in this server, after asking.`,
    ],
  },
];

export function findTopic(asked: string): Topic | undefined {
  return TOPICS.find(({ name, otherNames }) => name === asked || otherNames.includes(asked));
}

export function topicChoices(): APISelectMenuOption[] {
  return TOPICS.map(({ name, title }) => ({ label: title, value: name }));
}

export function renderTopic({ title, points, buttons = [] }: Topic, context: ChatContext): Draft {
  const lines = points((path) => commandMention(context, path), context).map((point) => markdown`- ${point}`);
  return { lines: [markdown`**${title}**`, ...lines], buttons };
}
