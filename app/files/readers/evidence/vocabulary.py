"""The words that headers are made of, by what each says.

In each entry: English, then German, French, Spanish, Portuguese, Italian, Dutch, Turkish and
Chinese, as far as they differ. Accents and a final s do not count. A word may stand in several.
"""

from typing import Literal

Tag = Literal[
    "origin", "destination", "from", "to", "loading", "unloading", "seller", "buyer", "aside",
    "flow", "unit", "space", "countable", "document", "count", "total", "value",
    "number", "id", "code", "postcode", "name", "place", "region", "hub",
    "distance", "length", "time", "days", "period", "date",
    "cost", "price", "currency", "money", "per", "share", "other", "uom",
    "lat", "lon", "x", "y", "position", "hemisphere", "degree",
    "fixed", "fixed_cost", "variable", "handling", "capacity", "limit",
    "candidate", "allowed", "not", "existing", "pinned", "assignment", "rule", "return",
    "probability", "scenario", "collection", "transfer", "distribution", "factor",
    "row", "column", "remark", "filler",
]  # fmt: skip

WORDS: dict[Tag, str] = {
    # The two ends of a flow, from the surest words to the least sure.
    "origin": """origin exporter source src orig org start sender shipper consignor departure
        quelle absender abgang ursprung herkunft origine depart expediteur provenance origen
        remitente origem remetente partenza mittente provenienza herkomst oorsprong afzender
        vertrek cikis kaynak gonderen gonderici kalkis baslangic nereden 起点 始发 出发 起运
        发货 发件 寄件 来源""",
    "destination": """destination importer dest dst des target sink end receiver recipient
        consignee arrival ziel senke empfanger arrivee destinataire destino destinatario
        destinazione arrivo bestemming ontvanger aankomst varis hedef alici bitis nereye 终点
        目的 到达 收货 收件""",
    "from": "from ex von ab de desde da van 从",
    "to": "to into nach bis vers hacia hasta para ate naar 至 到",
    "loading": """pickup pick pu loading load collection collect dispatch despatch dispatching
        despatching sending shipping supplying supplied departing dep pol versand belade lade
        abhol chargement enlevement recogida salida coleta saida partida carico ritiro laad
        ophaal yukleme 装货""",
    "unloading": """delivery deliver delivered drop received dropoff unloading unload discharge
        receiving arriving arr pod empfang entlade liefer livraison dechargement entrega llegada
        chegada scarico consegna los aflever teslim teslimat bosaltma 卸货 送达""",
    "seller": "supplier vendor plant factory lieferant werk fournisseur fornitore leverancier",
    "buyer": "customer client store kunde cliente klant musteri 客户",
    "aside": "bill sold invoice valid effective assigned report via",
    # Quantities.
    "flow": """demand flow volume traffic nachfrage aufkommen volumen demande flux trafic
        demanda flujo fluxo domanda flusso flussi volumi vraag stroom stromen talep akis hacim
        需求 流量 货量 运量 件量""",
    "unit": """amount quantity qty qte vol qtd qtde qta weight wt wgt kg kgs kilo kilogram ton
        tonne tonnage lb lbs pound teu ldm pcs pax od wij w menge gewicht tonnen quantite poids
        cantidad peso tonelada quantidade quantita tonnellate hoeveelheid miktar agirlik tonaj
        desi 数量 重量 吨 公斤 千克 件""",
    "space": "m3 cbm cube cubic litre liter gallon 体积 立方米",
    "countable": """package parcel passenger pallet car seat piece carton case box boxes
        container throughput bag sack cage roll tote crate drum letter truck truckload colli
        stuck stk paket pakete palette paletten colis paquete bulto palet caja pacote caixa
        palete pacchi pezzi bancali pakket pakketten stuk koli yolcu 包裹 托盘 箱""",
    "document": """shipment order trip load line consignment delivery booking lane movement
        freight unit item sendung sendungen auftrag auftrage lieferung envoi commande expedition
        envio pedido remessa carga viaje viagens spedizione spedizioni ordine ordini zending
        zendingen ritten gonderi siparis sevkiyat sefer yuk kargo 订单 运单""",
    "count": "count cnt anzahl nb nombre aantal adet adedi sayi 件数 票数 单量",
    "total": "total sum grand summe gesamt totale totaal toplam 合计 总计 总",
    "value": "value val wert valeur valor valore waarde deger 值",
    # What names a thing.
    "number": "no nr number num nummer numero numara # № 号",
    "id": "id node ids 编号 序号",
    "code": """code key iata icao index idx locode ref reference sku tracking awb barcode serial
        seq row phone account invoice waybill bol ticket po cod codigo codice kod kodu plaka
        sira 代码 编码""",
    "postcode": "zip postcode postal plz postleitzahl cep cp posta 邮编",
    "name": "name label bezeichnung nom nombre nome naam ad adi isim 名称 名",
    "place": """node city location loc site depot place airport terminal hub town station
        facility point port zone warehouse branch dc centre center address municipality stadt
        ort standort knoten lager filiale ville lieu agence ciudad nodo cidade local municipio
        filial citta localita comune sede deposito plaats stad locatie vestiging il sehir ilce
        depo sube nokta merkez 城市 网点 节点 站点 地点 仓库 站 地 市""",
    "region": """state country region province county district land bundesland pays departement
        pais estado uf provincia regione regio provincie ulke bolge 省 国家 区域""",
    "hub": "hub gateway crossdock drehkreuz aktarma 枢纽 转运中心 分拨中心",
    # Measures that are no quantity.
    "distance": """distance dist km kms kilometre kilometer mile mi mileage entfernung distanz
        kilometro distancia distanza afstand mesafe uzaklik 距离 里程 公里""",
    "length": "length dij metre meter",
    "time": """time duration minute min hour hr hrs h second sec transit zeit dauer stunde
        stunden duree temps tiempo tempo hora durata ore tijd duur uur sure saat dakika 时间
        小时 分钟""",
    "days": "lead sla laufzeit delai plazo prazo 时效",
    "period": """day week wk month year yr quarter period weekday fy tag tage woche kw monat
        jahr jour semaine mois annee an dia semana mes ano giorno giorni settimana mese anno dag
        dagen maand jaar gun hafta ay yil 天 日 周 月 年 月份 年份""",
    "date": "date dt timestamp datetime eta etd since datum fecha tarih 日期",
    "cost": "cost cij kosten cout expense costo coste custo costi maliyet 成本",
    "price": """price rate tariff charge fee fare revenue spend margin toll surcharge sales
        preis tarif umsatz fracht prix montant precio tarifa importe preco frete prezzo tariffa
        importo nolo prijs tarief bedrag omzet fiyat ucret tutar navlun 价格 单价 运费 金额 费用
        费率""",
    "currency": "$ € £ ¥ ₺ ₹ eur euro usd dollar gbp chf brl tl try pln cny rmb 元",
    "money": "money currency geld wahrung monnaie devise moneda dinero moeda valuta 货币",
    "uom": "unit uom einheit einheiten unite unidad unidade unita eenheid eenheden birim 单位",
    "per": "per pro par por je basina / 每",
    "share": "% pct percent percentage share ratio utilisation utilization growth anteil oran 率",
    "other": """gender population pop height size delay empty deadhead vehicle trailer parking
        park canteen office living width depth altitude elevation temperature temp priority rank
        rating score speed age area m2 sqm co2 emission class band category group type level
        tier version stop cm mm staff employee door einwohner flache poblacion populacao
        popolazione inwoner nufus 人口 面积""",
    # Positions.
    "lat": "lat latitude breite breitengrad latitud latitudine breedtegraad breedte enlem 纬度",
    "lon": """lon lng long longitude langengrad lange longitud longitudine lengtegraad lengte
        boylam 经度""",
    "x": "x easting",
    "y": "y northing",
    "position": """coord coordinate pos position geometry geom wkt gps geo wgs koordinate
        koordinaten coordonnee coordenada coordinaat koordinat 坐标""",
    "hemisphere": """hemisphere hem hemi quadrant ns ew direction dir hemisferio emisfero
        halfrond yarimkure""",
    "degree": "° deg degree decimal dd grad grado grau",
    # Hubs.
    "fixed": """fixed fix setup opening lease rental capex open installation investment fixe
        fijo fixo fisso fissi vast vaste sabit kurulum apertura abertura 固定 建设""",
    "fixed_cost": "fcost rent miete loyer alquiler aluguel affitto huur kira 租金",
    "variable": "variable var transport labour labor fuel wage",
    "handling": """handling sorting sort sortation processing throughput storage transshipment
        transhipment umschlag sortier sortierung manutention tri traitement manipulacion manejo
        clasificacion manuseio triagem movimentazione smistamento overslag sorteer ellecleme 分拣
        装卸""",
    "limit": "max maximum limit ceiling maximal massimo maximo azami 最大",
    "capacity": """capacity cap capl capt kapazitat capacite capacidad capacidade capacita
        capaciteit kapasite 容量 产能 能力""",
    "candidate": """candidate eligible eligibility shortlist shortlisted kandidat kandidaten
        candidat candidato candidata candidati kandidaat aday 候选 备选""",
    "allowed": """can could may allowed consider optional maybe allow permitted possible
        potential feasible suitable capable option ok available moglich geeignet erlaubt erlaubte
        zulassig zulassige autorise posible permitido possivel pode puede possibile consentiti
        mogelijk toegestane olabilir uygun 可 允许""",
    "not": """not non never cannot impossible unsuitable excluded exclude forbidden banned
        ineligible prohibited disallowed blocked kein nicht verboten verbotene gesperrt gesperrte
        interdit prohibido proibido vietati verboden yasak 不 禁止""",
    "existing": """existing current today currently present baseline assigned allocated serving
        served serviced parent nearest home aktuell aktuelle aktueller heute heutige heutiger
        zugeordneter actuel actuelle desservi actual asignado hoy atual attuale huidig huidige
        mevcut 现有 当前""",
    "pinned": """pinned fixed locked forced mandatory required must fest fester feste fixe impose
        fijo obligatorio fixo fisso vaste sabit 固定""",
    "assignment": """assignment allocation zuordnung zuordnungen affectation rattachement
        asignacion asignacione atribuicao assegnazione assegnazioni toewijzing atama 分配""",
    "rule": "rule restriction constraint regel regeln regle regla regra regola kural 规则",
    "return": "return back backhaul reverse retour ruck ritorno volta donus 返程",
    # The model.
    "probability": """probability prob likelihood chance wahrscheinlichkeit probabilite
        probabilidad probabilidade probabilita waarschijnlijkheid olasilik 概率""",
    "scenario": "scenario szenario escenario cenario senaryo 情景 场景",
    "collection": """collection chi χ pickup first access vorlauf collecte recogida coleta
        raccolta toplama 揽收 集货""",
    "transfer": """transfer alpha alfa α discount inter interhub linehaul haul trunk trunking
        middle backbone hauptlauf transfert transferencia trasferimento aktarma 干线 转运""",
    "distribution": """distribution delta δ delivery last final egress nachlauf distribucion
        distribuicao distribuzione distributie dagitim 配送 派送""",
    "factor": "factor parameter param setting coefficient multiplier assumption faktor 系数 参数",
    # The rest.
    "row": "row down side ↓ zeile zeilen ligne fila linha riga righe rij rijen satir 行",
    "column": "column col across top → spalte spalten colonne columna coluna kolom sutun 列",
    "remark": "readme instruction note help comment remark",
    "filler": """of the in at open investment installation lease rental capex a is be as for and
        or flag ship shipped annual yearly monthly weekly daily gross net avg average mean
        running operating operation design nominal set up road driving data table list matrix
        sheet master de di del do du der des van k n 是否 表""",
}

# Words for several things that end in no s.
PLURALS = """sendungen auftrage pakete paletten colli pacchi pezzi bancali spedizioni ordini
    zendingen ritten pakketten tage stunden giorni dagen
    koli yolcu stuck stk stuk paket throughput"""
YES = """1 true t yes y x ✓ ✔ ja j oui si sí sì sim evet waar wahr vrai vero verdadero
    verdadeiro 是"""
NO = "0 false f no n n/a - ✗ nein non não nao nee hayır hayir onwaar falsch faux falso 否"
# A label that is one of these alone is no place. SUM and ALL in capitals are airports.
TOTALS = (
    r"(grand |sub[ -]?|row |column )?totals?|summe|gesamt(summe|ergebnis)?|(sub)?totale|totaal"
    r"|eindtotaal|total (général|general|geral)|totale complessivo|(genel |ara )?toplam"
    r"|average|итого|всего|合计|总计|小计|合計"
)
