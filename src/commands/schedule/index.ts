import type { Command } from "../command.js";
import type { HostSubcommand } from "../host/subcommand.js";
import { announcementsSubcommand } from "./announcements.js";
import { deliverSchedule } from "./deliver.js";
import { draftSubcommand } from "./draft.js";
import { QUEUE_CONTROLS, QUEUE_SUBCOMMANDS } from "./queue.js";
import { rhythmSubcommand } from "./rhythm.js";
import { notifyControl } from "./role.js";

export const SCHEDULE_SUBCOMMANDS: readonly HostSubcommand[] = [
  draftSubcommand,
  ...QUEUE_SUBCOMMANDS,
  rhythmSubcommand,
  announcementsSubcommand,
];

export const SCHEDULE_HANDLERS: Pick<Command, "controls" | "deliveries"> = {
  controls: [...QUEUE_CONTROLS, notifyControl],
  deliveries: { schedule: deliverSchedule },
};
