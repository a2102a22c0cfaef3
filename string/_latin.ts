/**
 * The small Latin letters that `deburr` leaves, by their spelling in ASCII. Most are spelled as the
 * letter in their Unicode name. Clicks and glottal stops follow the alphabets that use `c`, `q` and
 * `x` for them.
 */
// deno-fmt-ignore
const LETTERS: Readonly<Record<string, string>> = {
  a: "ɐɑɒᴀᴥᶏᶐⱥꜣꜥꞻꬰꭤ", aa: "ꜳ𐞀", ae: "ᴁᴂꞛꬱ", ao: "ꜵ", au: "ꜷ", av: "ꜹꜻ", ay: "ꜽ",
  b: "ƀƃƅɓʙᴃᴯᵬᶀꞗꞵ", c: "ƈǀȼɕʗᴄↄꜿꞓꞔ𝼏𝼝", ch: "ʧ𝼗𝼜", con: "ꝯ", d: "ƌƍȡɖɗᴅᴆᵭᶁᶑẟꝺꟈ𝼥", db: "ȸ",
  dum: "ꝱ", dz: "ƻʣʤʥꭦ𝼒𝼙", e: "ǝɇɘəɚɛɜɝɞʚᴇᴈᶒᶓᶔᶕⱸⱻꬲꬳꬴꭠꭡ", et: "ꝫ", f: "ƒɸᵮᶂⅎⱷꜰꝼꞙꟻꬵ",
  fn: "ʩ𝼀", g: "ƣǥɠɡɢɣʛᵷᵹᶃꝿꞡꟑꬶ𝼁𝼂", h: "ɥɦɧʜʮʯⱨⱶꜧꞕꟶ", hv: "ƕ", i: "ɨɩɪᴉᵎᵻᵼᶖꞽꟷꟾ𝼚", is: "ꝭ",
  j: "ȷɉɟʄʝᴊ", k: "ƙʞᴋᶄⱪꜭꜯꝁꝃꝅꞣ𝼃𝼐", l: "ƚƛȴɫɬɭʟᴌᶅⱡꝇꝉꞁꞎꟛꬷꬸꬹ𝼄𝼑𝼓𝼦", ll: "ỻ", ls: "ʪ", lum: "ꝲ",
  lz: "ɮʫ𝼅", m: "ɯɰɱᴍᴟᵯᶆꟺꟽꟿꬺ", mum: "ꝳ", n: "ƞȵɲɳɴᴎᴻᵰᶇꞑꞥꬻꬼ𝼇𝼔𝼧", num: "ꝴ",
  o: "ɔɤɵɷᴏᴐᴑᴒᴓᴖᴗᶗⱺꝋꝍꞷꟁꬽꬾꬿ𝼛", oe: "ɶᴔꞝꭀꭁꭂꭢ", oo: "ꝏꭃꭄ", ou: "ȣᴕ", p: "ƥʘʬᴘᵱᵽᶈꝑꝓꝕꟼ",
  q: "ƽƾǃɂɋʔʕʖʠʡʢᴤꜫꝗꝙꞌꞏꞯ꟏𝼊𝼎", qp: "ȹ", r: "ɍɹɺɻɼɽɾɿʀʁᴙᴚᵲᵳᶉⱹꝛꞃꞧꭅꭆꭇꭈꭉꭊꭋꭌꭨ𝼈𝼕𝼖𝼨", rum: "ꝝꝵꝶ",
  s: "ƨȿʂᵴᶊẜẝꜱꞅꞩꟊꟍꟗꟙ𝼞𝼩", sh: "ƪʃʅʆᶋᶘꭍ𝼋𝼌", t: "ƫƭȶʇʈʭᴛᵵⱦꞇ𝼉𝼍𝼪", tc: "ǂʨ", th: "ᵺꝥꝧꟓ",
  ts: "ʦꭧ", tum: "ꝷ", tz: "ꜩ", u: "ʉʊᴜᴝᴞᵾᵿᶙꞹꞿꭎꭏꭒ", ue: "ᵫꞟ", ui: "ꭐꭑ", um: "ꝸ", uo: "ꭣ",
  v: "ʋʌᴠᶌỽⱱⱴꝟꝩ", vy: "ꝡ", w: "ƿʍᴡⱳꟃꟕ", x: "ǁᶍꭓꭔꭕꭖꭗꭘꭙ", y: "ƴȝɏʎʏỿꭚ𝼆",
  z: "ƶƹƺȥɀʐʑʒʓᴢᴣᵶᶎᶚⱬꝣ𝼘",
};

/** Spells the Latin letters of deburred, lower-case text in ASCII. */
export function spellInAscii(text: string): string {
  // Modifier letters, such as the one in the Uzbek "oʻzbek", would otherwise split their word.
  return text.replace(/[\u02b9-\u02d1]/g, "").replace(
    /[^\0-\x7f](?<=\p{sc=Latin})/gu,
    (letter) => Object.keys(LETTERS).find((ascii) => LETTERS[ascii]!.includes(letter)) ?? letter,
  );
}
