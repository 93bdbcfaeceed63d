"?emaN"oooooao" ,iH"oooov
                        >i:b(?v o v
                        ^         <
                              >"!"oao;
