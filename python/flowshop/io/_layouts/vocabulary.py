"""Words that titles use, in the languages most often met. Accents and case do not matter."""

JOB = """job jobs jobname jobid jobno auftrag auftraege tache trabajo trabalho tarea tarefa lavoro
commessa taak zlecenie zadanie zakazka jobb работа задание задача 工件 作业 作業 任务 任務
ジョブ 작업"""

NAME = """name order orders product item part article sku task batch lot wo workorder po model
recipe produkt artikel bezeichnung teil bestellung charge auftragsnummer auftragsnr artikelnummer
nom commande ordre produit nombre pedido orden ordem producto produto articulo lote nome ordine
prodotto articolo naam opdracht nazwa zamowienie siparis urun namn navn заказ изделие продукт товар
название наименование имя замовлення 订单 訂單 工单 产品 名称 品名 製品 注文 品番 주문 제품
품명 الطلب παραγγελια"""

ID = """id no nr num number ref reference code key index idx serial pos position row unnamed nummer
lfd kennung numero codigo codice kod numer ean barcode номер код артикул 编号 序号 番号 번호 رقم"""

TYPE = """type types typ tipo tip tur soort tyyppi rodzaj art тип вид τυπος 类型 類型 种类 種類 種別
タイプ 유형 종류 نوع النوع"""

# These may pick a job's machine, as a type does, or may only describe the job.
LIKE_TYPE = """variant variants variante varianten wariant variety kind sort sorte ausfuhrung
ausfuehrung вариант"""

STAGE = """stage stages phase process stufe prozess etape etapa fase stadio etap asama этап стадия
阶段 工序 工程 공정"""

STEP = """step operation op seq sequence schritt arbeitsgang vorgang operacion operacao operazione
paso stap операция шаг 步骤"""

MACHINE = """machine machines station workstation workcenter workcentre resource equipment maschine
anlage arbeitsplatz poste maquina macchina maszyna stroj makine maskin станок машина оборудование
机器 机床 设备 機械 機器 設備 기계 설비"""

TIME = """time times duration processing proc runtime zeit dauer bearbeitungszeit temps duree tiempo
duracion tempo duracao durata tijd duur czas cas sure tid время длительность 时间 時間 工时 加工时间
加工時間 時長 시간"""

TOTAL = """total totals subtotal sum sums average avg mean median maximum minimum summe gesamt
insgesamt gesamtsumme zwischensumme mittelwert durchschnitt totaux somme moyenne totales suma soma
totais promedio totale totali somma totaal som razem lacznie celkem soucet toplam totalt summa
yhteensa osszesen jumlah итого всего сумма разом συνολο 合计 合計 总计 總計 总和 小计 小計 平均 합계
총계 المجموع الإجمالي סהכ कुल"""

FIGURES = "min max count shortest longest stdev share utilisation utilization"

OTHER = """due duedate deadline date dates day week month year release released ready arrival start
end completion eta lead leadtime slack tardiness lateness late makespan quantity quantities
qty qnty quant amount count units pcs pieces volume size demand stock pallets cases boxes priority
prio pri urgency urgent rush rank importance weight weights wt mass kg litres liters cost costs
price value profit revenue margin penalty eur usd gbp rate speed percent pct yield scrap length
width height thickness diameter temperature temp note notes comment comments remark remarks memo
description info status customer client operator shift colour color category class group family
version revision phone zip postcode capacity score operators
workers available efficiency copies pages gsm
termin liefertermin faellig fallig faelligkeit falligkeit frist datum woche kw menge anzahl stueck
stuck stk stuckzahl stueckzahl losgrosse losgroesse prioritat prioritaet gewicht preis kosten wert
notiz notizen bemerkung bemerkungen anmerkung kommentar kunde dringlichkeit
kostenstelle laenge breite hoehe hohe dicke durchmesser temperatur
echeance delai semaine quantite qte priorite poids prix cout remarque remarques commentaire
nb urgence longueur largeur
fecha vencimiento plazo entrega semana cantidad cant unidades piezas prioridad peso precio costo
coste nota notas observaciones comentarios cliente data prazo vencimento quantidade qtd qtde
prioridade preco custo observacoes obs scadenza consegna quantita qta pezzi priorita prezzo
aantal hoeveelheid prioriteit prijs opmerking opmerkingen klant ilosc sztuk priorytet waga cena
uwagi mnozstvi pocet vaha hmotnost poznamka antal mangd prioritet vikt vaegt vekt pris maara
paino prioriteetti mennyiseg darab prioritas hatarido suly cantitate prioritate greutate termen
miktar adet oncelik agirlik tarih tarihi teslim fiyat kuantitas berat tanggal luong
срок дата количество кол шт приоритет вес масса цена стоимость примечание примечания комментарий
клиент кількість пріоритет вага термін ποσοτητα προτεραιοτητα βαρος ημερομηνια προθεσμια
数量 數量 个数 個数 件数 批量 交期 交货 交貨 納期 期限 截止 日期 日付 优先 優先 重量 权重 重み
价格 単価 单价 金额 金額 成本 备注 備註 備考 客户 顧客 수량 납기 마감 날짜 우선 중량 무게 가중치
단가 비고 الكمية كمية الأولوية أولوية الوزن وزن تاريخ ملاحظات כמות עדיפות משקל תאריך मात्रा प्राथमिकता
वजन จำนวน น้ำหนัก"""

# These mean no stage only as the whole title of a column of numbers. "Line 2", "packing line" and
# "pallet wrapping" may all be stages.
ALONE = """line cell pallet box case cartons carton crates trays racks sheets bags bottles rolls
colours colors gauge crew staff people ship promise promised needby overall ea each done progress
linie tag tage los palette paletten kartons kisten schicht rang reihenfolge mitarbeiter personen
groesse grosse farbe ligne jour jours palettes colis caisses taille effectif equipe cumul
linea dia dias pale pales palet palets cajas bultos prendas talla turno urgencia operarios tamano
giorno giorni settimana bancali colli lotto taglia urgenza linha paletes caixas pecas tamanho
lijn dag dagen stuks dozen ploeg spoed volgorde linia dzien tydzien palety partia szt zmiana
kolejnosc linka den tyden ks kusy kusu davka smena poradi linje vecka uge uke pallar paller styck
linja paiva viikko lavat kpl erakoko vuoro sor sorszam nap het raklap db muszak ossz
hat gun hafta koli beden sira vardiya parti zi saptamana paleti bucati buc jalur hari minggu urutan
chuyen ngay tuan sl stt uutien tong
линия день неделя паллеты поддоны партия смена тираж размер лінія тиждень партія зміна
γραμμη ημερα εβδομαδα παλετες τεμαχια παρτιδα βαρδια 托盘 产线 線別 线别 天数 箱数 班次 批次 人数
パレット ライン ロット 順位 順番 팔레트 라인 로트 인원 순번 순위"""

# Whole titles that mean a stage in some trades.
ALSO_WORK = "ship box pallet case carton cell colour color farbe size taille weight count release"

# Ends and starts of compounds, as in Bestellmenge, Lieferdatum and Gesamtzeit.
OTHER_ENDS = """menge datum termin gewicht nummer anzahl preis kosten summe date qty weight priority
quantity total number"""
OTHER_STARTS = "priorit quantit liefer"
TOTAL_STARTS = "gesamt total totaal"

DOUBTFUL = """setup changeover delivery wait waiting delay idle buffer target rustzeit ruestzeit
wartezeit"""

PROCESS = """cut sew pack paint dry wash mix fill mould mold label weld drill mill grind press print
bake cool cure check test inspect inspection assembly prep polish trim wrap stamp qa qc control
coat pick finish
oven kiln lathe saw mixer filler labeller labeler printer checker coder cutter packer washer dryer
moulder molder capper sealer wrapper"""

# Words of the columns that `terms` reads. Each title is one of these, with or without FILLERS.
DUE = """due duedate duetime deadline deadlines needby neededby requiredby finishby promised
deliverydate deliverby shipby termin liefertermin lieferdatum endtermin faellig fallig faelligkeit
falligkeit faelligkeitsdatum falligkeitsdatum frist echeance datelimite datelivraison vencimiento
fechaentrega fechalimite dataentrega vencimento prazo prazoentrega plazoentrega scadenza
dataconsegna leverdatum hatarido termen teslimtarihi срок сроксдачи термін προθεσμια 交期 交货期
交貨期 交货日期 交货时间 截止日期 截止时间 納期 期限 납기 납기일 마감일"""

RELEASE = """release released releasedate releasetime ready readytime arrival arrivaltime
earlieststart notbefore availablefrom availableat freigabe freigabedatum freigabetermin
freigabezeit fruhesterstart fruehesterstart ankunft ankunftszeit bereitab verfugbarab disponibilite
arrivee liberacion llegada liberacao chegada rilascio arrivo vrijgave поступление датапоступления
到达时间 释放时间 就绪时间 投放时间 到着時刻 着手可能日 도착시간"""

WEIGHT = """weight weights importance priorityweight tardinessweight gewicht gewichtung wichtigkeit
poids ponderation ponderacion ponderacao peso importancia importanza waga vaha вес важность
权重 權重 重み 重要度 가중치"""

FAMILY = """family families setupfamily setupgroup familie produktfamilie rustfamilie ruestfamilie
rustgruppe ruestgruppe famille familia famiglia rodzina семейство 产品族 系列 品種"""

QUANTITY = """quantity quantities qty qnty quant amount count demand menge anzahl stuckzahl
stueckzahl bestellmenge auftragsmenge quantite qte nb cantidad cant quantidade qtd qtde quantita qta
aantal hoeveelheid ilosc mnozstvi pocet antal maara mennyiseg cantitate miktar adet kuantitas
количество колво кількість ποσοτητα 数量 數量 订单数量 个数 個数 件数 수량 الكمية"""

BATCH_SIZE = "batchsize lotsize losgrosse losgroesse chargengrosse taillelot tamanolote 批量"

FILLERS = """job order ordered product customer required planned total date time datetime at on of
de du di la d j no nr number in datum zeit fecha data hora heure temps tiempo tempo"""

SETUP = """setup setups changeover makeready rusten ruesten rustzeit ruestzeit umrustzeit
umruestzeit einrichtzeit reglage attrezzaggio alistamiento omsteltijd insteltijd przezbrojenie
наладка наладки переналадка переналадки 准备时间 準備時間 换模时间 换型时间 调机时间 段取時間
段取り時間 段取り 段取 준비시간 셋업"""

# The usual words for a setup, which may also name a stage.
SETUP_OR_STAGE = "preparacion preparacao"

# Words in a title such as "Saw run time" or "Filler speed" that do not name the stage.
WORK = """run running cycle process operation machine rate speed output throughput production
standard std fixed leistung geschwindigkeit cadence vitesse velocidad produccion de of 速度 产能"""

CYCLE = "cycle takt taktzeit zykluszeit ciclo 节拍"

# What a time may be per. Each line is one thing: its words in the singular, then in the plural.
THINGS = """pc pce piece unit ea each part item pieza pza unidad ud pezzo peca stuk sztuke \
片 件 個 个 台 只 枚 本 개 штуку; pcs pieces units parts items stk stck stuck stueck teile \
piezas pzas unidades uds unites pezzi pz pecas stuks szt ks шт штук
batch lot los charge lote lotto 批; batches lots lose chargen lotes lotti 批数
kg kilo; kg kilos
t ton tonne; tons tonnes
l litre liter; litres liters
m metre meter; metres meters
pallet palette; pallets paletten palettes
box case carton; boxes cases cartons
bottle flasche; bottles flaschen
can; cans
bag; bags
sheet; sheets
page; pages
copy; copies
board; boards
tray; trays"""
