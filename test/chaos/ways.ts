// These are the ways in which a user uses the bot. Each returns one or more records of what was sent and what must come of it.
import { stripVTControlCharacters } from "node:util";
import { componentsOf, fenced } from "../support/discord.js";
import { animate } from "../support/pictures.js";
import { isApology, isLive, nameIn } from "./invariants.js";
import { CANARY, conversation, nextProgram } from "./programs.js";

const isAnswer = (message) => !message.isLoading && !isLive(message) && !isApology(message);
const hasRow = async ({ topology }, text, ...values) => (await topology.query(text, values)).length > 0;
const answerIn = (place) => (sent) => place.answersTo(sent).find(isAnswer);

async function typedRun(user, name, dice) {
  const program = nextProgram(name, dice);
  const { sent, result } = await user.command({
    send: () => user.place.author.say(`./run aeav ${fenced(program.source)}`),
    isStored: ({ id }) => hasRow(user, "select from runs where source_message_id = $1", id),
    findResult: answerIn(user.place),
  });
  return answerPrompts(user, { ...program, kind: "run", name, sent: [sent.id] }, result);
}

/** If the command's response was lost, the answer is an ordinary message. Either way it shows the run's name. */
async function slashRun(user, name, dice) {
  const { topology, place } = user;
  const program = nextProgram(name, dice);
  const options = { language: "aeav", code: program.source };
  const findRuns = () =>
    topology.query("select source_message_id as id from runs where channel_id = $1 and source = $2", [
      place.channel.id,
      Buffer.from(program.source),
    ]);
  const { result } = await user.command({
    send: () => topology.standIn.interactions.useCommand(place.author.user, place.channel.id, "run", options),
    isStored: async () => (await findRuns()).length > 0,
    findResult: () => place.messages().findLast((message) => nameIn(message) === name && isAnswer(message)),
  });
  const [run] = await findRuns();
  return answerPrompts(user, { ...program, kind: "run", name, isSlash: true, sent: [run?.id] }, result);
}

async function answerPrompts(user, record, firstAnswer) {
  let prompt = firstAnswer;
  for (const text of record.inputs) {
    if (prompt === undefined) break;
    const { sent, result } = await user.reply({
      text,
      to: prompt,
      isStored: ({ id }) => hasRow(user, "select from run_inputs where message_id = $1", id),
      findResult: answerIn(user.place),
    });
    record.sent.push(sent.id);
    prompt = result;
  }
  return record;
}

/** Opens a debugger, sends it to the program's end, and replies each time that it stops for input. */
async function debugging(user, name, dice) {
  const { topology, place } = user;
  const { source, inputs, outputs } = conversation(name, dice, { isDebugged: true });
  const { sent: command, result: view } = await user.command({
    send: () => place.author.say(`./debug aeav ${fenced(source)}`),
    isStored: ({ id }) => hasRow(user, "select from debug_sessions where source_message_id = $1", id),
    findResult: answerIn(place),
  });
  const record = { kind: "debugger", sourceId: command.id, inputs, output: outputs.at(-1) };
  if (view === undefined) return record;
  const hasSession = (condition, ...values) =>
    hasRow(
      user,
      `select from debug_sessions where source_message_id = $1 and ${condition}`,
      command.id,
      ...values,
    );
  const showing = (output) => () => {
    const text = stripVTControlCharacters(place.current(view).content);
    return text.includes(`│ ${output}\n`) && /needs input|Finished/.test(text);
  };
  const end = componentsOf(view).find(({ label }) => label === "End").custom_id;
  let { result } = await user.command({
    send: async () => {
      const response = await topology.standIn.interactions.forge(place.author.user, view, end);
      // A press that was only acknowledged may have failed in a private message, so the database has to say.
      return response === "acknowledged" ? "unanswered" : response;
    },
    isStored: () => hasSession("last_message_id is not null"),
    findResult: showing(outputs[0]),
  });
  for (const [index, text] of inputs.entries()) {
    if (result === undefined) break;
    const isStored = ({ id }) => hasSession("last_message_id = $2", id);
    ({ result } = await user.reply({ text, to: view, isStored, findResult: showing(outputs[index + 1]) }));
  }
  return record;
}

/** Each entry is by a new player, since one player may enter only so often. */
async function entering(user, name, dice) {
  const { topology, place, shard } = user;
  const [player, passes] = [place.person(name), dice.pick([true, true, false])];
  const think = `loop ${dice.pick([0, 2_000_000])} ;loop`;
  const code = `${CANARY} = 0 ${think} out _input_ mul ${passes ? 2 : 3}`;
  const form = { ...shard.entryForm, channelId: place.channel.id };
  const hasEntry = (condition) =>
    hasRow(user, `select from challenge_entries where author_id = $1 and ${condition}`, player.id);
  const { sent } = await user.command({
    by: player,
    send: () => topology.standIn.interactions.submit(player.user, form, { language: ["aeav"], code }),
    isStored: () => hasEntry("true"),
    // A judging is deleted once its verdict has been sent.
    findResult: () => hasEntry("not exists (select from judgings where author_id = $1)"),
  });
  return { kind: "entry", authorId: player.id, passes, responseId: sent.id };
}

/** Each animation is by a new person, since one person may ask for only a few in a minute. */
async function animating(user, name) {
  const { topology, place } = user;
  const [person, source] = [
    place.person(name),
    `"${[...name].reverse().join("")}"${"o".repeat(name.length)};`,
  ];
  const { sent: command, result: answer } = await user.command({
    by: person,
    send: () => person.say(`./run fish ${fenced(source)}`),
    isStored: ({ id }) => hasRow(user, "select from runs where source_message_id = $1", id),
    findResult: answerIn(place),
  });
  const run = { kind: "run", name, sent: [command.id], inputs: [], outputs: [name], ending: "finished" };
  if (answer === undefined) return run;
  const button = componentsOf(answer).find(({ label }) => label === "Animate").custom_id;
  const hasAnimation = (condition) =>
    hasRow(user, `select from animations where author_id = $1 and ${condition}`, person.id);
  const { sent } = await user.command({
    by: person,
    send: () => topology.standIn.interactions.forge(person.user, answer, button),
    isStored: () => hasAnimation("true"),
    findResult: () => hasAnimation("state = 'done'"),
  });
  // The program is not random, and so is drawn the same with any seed.
  return [
    run,
    { kind: "animation", authorId: person.id, gif: animate("fish", source).gif, responseId: sent.id },
  ];
}

export const WAYS = [typedRun, typedRun, typedRun, slashRun, slashRun, debugging, entering, animating];
