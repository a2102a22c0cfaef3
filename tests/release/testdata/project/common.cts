import { chunk } from "@haversack/util/array";
import guy = require("@haversack/util/compat/guy");
import inote = require("@haversack/util/compat/inote-util");
import rods = require("@haversack/util/compat/rods-node-util");
import guts = require("@haversack/util/compat/simple-guts");

export const batches: number[][] = chunk([1, 2, 3], 2);
export const blank: boolean = inote.StringUtil.is_blank(rods.trim(" "));
export const config: guts.GutsConfig = { core: "Shop" };
export const holders: object[] = [guy.obj, guts()];
