"""The English that is usual in Sri Lankan chat. The lists and their weights are model-written."""

_COMMONEST = """
    app bank bike bill book bus busy call car card case charge check class data date email exam file film
    free game group job late link mail match meeting message miss msg number off office online order paper
    party pass phone photo plan post ready reply set time train trip try video
"""
_COMMON = """
    accept account add address admin advance airport album answer apply appointment assignment attendance
    baby bag balance batch battery beach beer best bf birthday block board boarding booking boring boss
    bottle box boy brand break breakfast budget business cab cable cake camera campus cancel canteen cash
    center centre certificate chance change channel charger chat cheque chicken chocolate city clean clear
    click client clinic close club code coffee college colour comment company complete computer concert
    confirm connect connection contact cool copy counter couple course cover credit cricket crush current
    customer cut cute dance deadline deal degree delay delete delivery deposit design details diesel dinner
    discount display dm doctor document done double down download dp dress drive driver drop duty edit enjoy
    error event fail family fan favourite fb fees final fine finish fit fix flight follow food form forward
    fridge friend friends fuel full fun function gas gd gf gift girl good ground gud gym hall headset help
    highway holiday homework hospital hostel hotel idea inbox install insurance internet interview invite
    issue item join joke key keyboard lab laptop leave lecture lecturer lectures lesson letter level library
    licence license life lift light like line list live load loan location lock login love lunch machine
    manager map market marks maths medical meet member menu mobile model money mood morning movie music
    network new news next nice night no normal note notes nyt offer offline on open option out pack package
    page parcel park parking part passport password pay payment pen petrol photos pic pick pics picture
    pizza place play point police power practical practice present presentation price print printer problem
    profile program programme project promotion question queue quiz rate receipt record recording register
    reload remove rent repair repeat report request reset rest restart restaurant result results review rice
    road room round router rs run salary sale save scene schedule school science score screen screenshot
    search seat selfie semester send series server service session settings shape share shift shirt shoes shop
    shopping short show side sign signal sim site size slip slow sms software song sound speed staff stand
    start station status stock stop story stress student study style subject submit super support sure
    switch system table tablet tag target taxi teacher team test text thank ticket top total touch tour town
    traffic training transfer transport tuition tute tv type tyre uni university unlock update upload upset
    urgent use van visa visit voice wait wallet wash watch website wedding week weekend welcome wheel wifi
    win wish work zoom
"""
_NAMES = """
    airtel amazon android apple arpico australia batticaloa canada cargills chatgpt chrome colombo daraz
    dialog dubai ebay excel facebook fort galle gmail google huawei hutch ikman imo insta instagram
    iphone italy jaffna japan kandy keells kfc korea linkedin london messenger mobitel negombo netflix nokia
    paypal pdf pettah pickme pubg redmi samsung skype slt snapchat spotify suzuki teams telegram tiktok
    toyota trinco twitter uber viber whatsapp windows xiaomi youtube
"""
"""Brands, and places under their English names."""
_ALSO_SINGLISH = "gate mate name pin"
_ASIDES = """
    bro btw bye congrats dear gm gn guys haha hahaha hehe hello hey hi hmm hmmm idk kk lol madam oh ok okay
    okey omg please pls plz sir sis sorry sry tc thanks thanx thnks thnx thx tks tnx ty wow wtf yeah yep yes
"""

ASIDES = frozenset(_ASIDES.split())
"""Greetings and forms of address. They take no එක, and the sentence starts afresh after them."""
WEIGHTS = {
    word: weight
    for words, weight in ((_COMMONEST, 6), (_COMMON, 2), (_NAMES, 2), (_ALSO_SINGLISH, 0.5))
    for word in words.split()
}
