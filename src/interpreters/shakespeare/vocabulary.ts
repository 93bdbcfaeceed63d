// The words that a play may use. docs/languages/shakespeare.md says where the lists come from.

export const CHARACTERS = `
Achilles, Adonis, Adriana, Aegeon, Aemilia, Agamemnon, Agrippa, Ajax, Alonso, Andromache, Angelo,
Antiochus, Antonio, Arthur, Autolycus, Balthazar, Banquo, Beatrice, Benedick, Benvolio, Bianca, Brabantio,
Brutus, Capulet, Cassandra, Cassius, Christopher Sly, Cicero, Claudio, Claudius, Cleopatra, Cordelia,
Cornelius, Cressida, Cymberline, Demetrius, Desdemona, Dionyza, Doctor Caius, Dogberry, Don John,
Don Pedro, Donalbain, Dorcas, Duncan, Egeus, Emilia, Escalus, Falstaff, Fenton, Ferdinand, Ford,
Fortinbras, Francisca, Friar John, Friar Laurence, Gertrude, Goneril, Hamlet, Hecate, Hector, Helen,
Helena, Hermia, Hermonie, Hippolyta, Horatio, Imogen, Isabella, John of Gaunt, John of Lancaster, Julia,
Juliet, Julius Caesar, King Henry, King John, King Lear, King Richard, Lady Capulet, Lady Macbeth,
Lady Macduff, Lady Montague, Lennox, Leonato, Luciana, Lucio, Lychorida, Lysander, Macbeth, Macduff,
Malcolm, Mariana, Mark Antony, Mercutio, Miranda, Mistress Ford, Mistress Overdone, Mistress Page,
Montague, Mopsa, Oberon, Octavia, Octavius Caesar, Olivia, Ophelia, Orlando, Orsino, Othello, Page,
Pantino, Paris, Pericles, Pinch, Polonius, Pompeius, Portia, Priam, Prince Henry, Prospero, Proteus,
Publius, Puck, Queen Elinor, Regan, Robin, Romeo, Rosalind, Sebastian, Shallow, Shylock, Slender, Solinus,
Stephano, Thaisa, The Abbot of Westminster, The Apothecary, The Archbishop of Canterbury,
The Duke of Milan, The Duke of Venice, The Ghost, Theseus, Thurio, Timon, Titania, Titus, Troilus, Tybalt,
Ulysses, Valentine, Venus, Vincentio, Viola`;

/** Pleasant and neutral nouns, which are worth 1. */
export const NOUNS = `
angel, animal, aunt, brother, cat, chihuahua, cousin, cow, daughter, door, face, father, fellow, flower,
granddaughter, grandfather, grandmother, grandson, hair, hamster, happiness, Heaven, hero, horse, joy,
King, kingdom, lamp, lantern, Lord, mistletoe, moon, morning, mother, nephew, niece, nose, plum, pony,
purse, road, roman, rose, sister, sky, son, squirrel, stone wall, summer's day, thing, town, tree, uncle,
wind`;

/** Nouns that are worth -1. */
export const INSULTS = `
bastard, beggar, blister, codpiece, coward, curse, death, devil, draught, famine, flirt-gill, goat, hate,
Hell, hog, hound, leech, lie, Microsoft, pig, plague, starvation, toad, war, wolf`;

/** Every adjective doubles its noun. Its tone matters only after "more" or "less". */
export const PRAISING_ADJECTIVES = `
amazing, beautiful, blossoming, bold, brave, charming, clearest, cunning, cute, delicious, embroidered,
fair, fine, gentle, golden, good, handsome, happy, healthy, honest, lovely, loving, mighty, noble,
peaceful, pretty, prompt, proud, reddest, rich, smooth, sunny, sweet, sweetest, trustworthy, warm`;

export const NEUTRAL_ADJECTIVES = `
big, black, blue, bluest, bottomless, furry, green, hard, huge, large, little, normal, old, purple, red,
rural, small, tiny, white, yellow`;

export const INSULTING_ADJECTIVES = `
bad, cowardly, cursed, damned, dirty, disgusting, distasteful, dusty, evil, fat, fat-kidneyed, fatherless,
foul, hairy, half-witted, horrible, horrid, infected, lying, miserable, misused, oozing, rotten, smelly,
snotty, sorry, stinking, stuffed, stupid, vile, villainous, worried`;
